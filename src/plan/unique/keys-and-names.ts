// ISC knows an account by its key, and joins accounts of one name into one identity, whatever Match or a reviewer said.

import { identityKey } from '../../config/join-cards'
import { comparisonKey } from '../../define/comparison-key'
import { type Attributes, textIn } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { lazily } from '../../values/remember'
import { type Person, describePerson, originOf } from '../person'
import { type Planning, identityOf } from '../planning'
import type { NamedIdentity } from '../snapshot'

/** With neither rules nor a unique name, joining by name is the only matching that the config has. */
export function namesMustDiffer({ config, snapshot }: Planning): boolean {
  return (
    config.comparedAttributes.length > 0 ||
    config.uniqueAttributeDefinitions.some(({ name }) => name === snapshot.schema.displayAttribute)
  )
}

/** Each clash is a whole sentence. */
export class KeysAndNames {
  private readonly keys = new Map<string, Person>()
  private readonly names = new Map<string, Person[]>()
  private readonly identities: () => Map<string, IdentityId>

  constructor(
    private readonly planning: Planning,
    identities: readonly NamedIdentity[],
  ) {
    this.identities = lazily(() => new Map(identities.map(({ id, name }) => [comparisonKey(name), id])))
  }

  claim(person: Person): void {
    const { planning } = this
    // A baseline is named as its identity is, which spares unpacking its values.
    const identity = person.stored ? undefined : identityOf(planning, person)
    const name =
      identity?.name ??
      textIn(person.values, planning.snapshot.schema.displayAttribute) ??
      person.stored?.name
    if (person.key) this.keys.set(person.key, person)
    if (name) this.names.set(comparisonKey(name), this.holdersOf(name).concat(person))
  }

  keyClash(key: string): string | undefined {
    const holder = this.keys.get(key)
    return holder && `Its key "${key}" is that of ${describePerson(holder)}. Make the id a unique definition.`
  }

  nameClash(person: Person, values: Attributes): string | undefined {
    const { planning } = this
    const { snapshot, people, keptTogether, likeness } = planning
    const { displayAttribute } = snapshot.schema
    const origin = originOf(person)
    const name = textIn(values, displayAttribute)
    if (!origin || name === undefined) return undefined

    const wouldJoin = (whom: string) =>
      `Its name "${name}" is that of ${whom}, so ISC would join the two. Make "${displayAttribute}" a unique definition that always gives a value.`
    // One source does not list one person twice, and nobody is born twice.
    const isAnother = (holder: Person) =>
      namesMustDiffer(planning) ||
      holder.originSource === origin.source.name ||
      holder.accounts.some(({ source }) => source === origin.source) ||
      likeness.haveUnlikeBirthDates(values, holder.values)

    const holder = origin.identityId ? undefined : this.holdersOf(name).find(isAnother)
    if (holder) return wouldJoin(describePerson(holder))
    if (!namesMustDiffer(planning)) return undefined

    const identityId = this.identities().get(comparisonKey(name))
    if (identityId && people.ofIdentity(identityId) !== person)
      return wouldJoin('an identity that it was not matched to')
    if (origin.identityId || !keptTogether.pinned.has(identityKey(name))) return undefined
    return `Its name "${name}" is on a keepTogether card, which means someone else. Remove the card if its join is over.`
  }

  private holdersOf(name: string): readonly Person[] {
    return this.names.get(comparisonKey(name)) ?? []
  }
}
