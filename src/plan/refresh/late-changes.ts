// A change that comes after a run has read its row, and before ISC stores the output, looks older than the Fusion
// account. Times cannot tell it from a change that was read, so people with such a row are worked out again, and
// refreshed if that gives other values.
import type { Identity } from '../../model/accounts'
import { type Attributes, areAlike, valueOf } from '../../model/attributes'
import { cast } from '../../model/cast'
import { Notices } from '../../model/notices'
import { changedRow } from '../../model/packed-row'
import { CONNECTOR_ATTRIBUTES, type SchemaAttribute } from '../../model/schema'
import { DAY_MS } from '../../values/dates'
import { type Person, isBaseline, isOrphan } from '../person'
import { type Planning, identityOf } from '../planning'
import { isReadByDefinitions } from './recipe'
import { managerOf, valuesBefore } from './refresh'

/** Far enough to change every part of a date. */
const ANOTHER_TIME_MS = 400.61 * DAY_MS

export class LateChanges {
  /** When the oldest row was changed that had to be looked at. */
  earliest = Infinity
  /** One of them had not reached its person. */
  wasAnyMissed = false

  private readonly trial: Planning
  private readonly readsIdentity: boolean
  private readonly comparable: readonly SchemaAttribute[]

  constructor(private readonly planning: Planning) {
    this.trial = { ...planning, notices: new Notices() }
    this.readsIdentity = ['identity', 'account'].some((name) => isReadByDefinitions(planning.config, name))
    this.comparable = comparableAttributes(planning)
  }

  wereMissedBy(person: Person): boolean {
    const { planning } = this
    const { stored } = person
    if (!stored || isOrphan(person)) return false

    const identity = identityOf(planning, person)
    const isMapped = isBaseline(person) && planning.config.behaviour.mapReadsIdentity
    const rows = [
      ...person.accounts,
      this.readsIdentity || isMapped ? identity : undefined,
      managerOf(planning, identity),
    ]
    const times = rows.flatMap((row) => (row && row.modified > planning.readUpTo ? [row.modified] : []))
    if (times.length === 0) return false
    this.earliest = Math.min(this.earliest, ...times)

    const values = this.valuesOf(this.trial, person)
    const { attributes } = stored
    const differing = this.comparable.filter(
      (each) => !areAlike(cast(valueOf(values, each.name), each), valueOf(attributes, each.name)),
    )
    if (differing.length === 0) return false

    // What follows the clock, or ISC's copy of our own output, differs with no change at all.
    const otherwise = this.valuesOf(this.inOtherCircumstances(person, identity, attributes), person)
    const isMissed = differing.some(({ name }) => areAlike(valueOf(values, name), valueOf(otherwise, name)))
    this.wasAnyMissed ||= isMissed
    return isMissed
  }

  private valuesOf(planning: Planning, person: Person): Attributes {
    return valuesBefore(planning, person, planning.recipe.everything.definitions)
  }

  private inOtherCircumstances(person: Person, identity: Identity | undefined, stored: Attributes): Planning {
    const { trial } = this
    const now = trial.now + ANOTHER_TIME_MS
    if (!identity) return { ...trial, now }

    // A baseline's values equal its identity's because they came from there.
    const isCopy = (name: string, value: unknown) =>
      areAlike(value, valueOf(stored, name)) && (!isBaseline(person) || trial.recipe.definedNames.has(name))
    const own = Object.fromEntries(Object.entries(identity.attributes).filter((entry) => !isCopy(...entry)))
    const identities = new Map([[identity.id, changedRow(identity, {}, own)]])
    return { ...trial, now, snapshot: { ...trial.snapshot, identities } }
  }
}

/** The stored attributes that come out the same each time, unless something has changed. */
function comparableAttributes({ config, recipe, snapshot }: Planning): SchemaAttribute[] {
  const unsteady = new Set(['previous', 'statuses', 'actions', 'reviews', 'history'])
  for (const { name, template } of config.normalAttributeDefinitions) {
    if (template.isRandom || [...template.reads].some((read) => unsteady.has(read))) unsteady.add(name)
  }

  const others = [...unsteady, ...CONNECTOR_ATTRIBUTES, ...recipe.identifiers]
  const published = config.sources.map(({ correlationAttribute }) => correlationAttribute)
  return snapshot.schema.attributes.filter(({ name }) => !others.includes(name) && !published.includes(name))
}
