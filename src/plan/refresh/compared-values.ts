// A newcomer's values are made by today's maps and definitions. Stored people would match nobody while theirs were
// made by yesterday's, so the source keeps a digest of those that Match depends on.

import { areAlike, valueOf } from '../../model/attributes'
import { shortDigest } from '../../values/short-digest'
import type { Person } from '../person'
import type { PlanContext } from '../planning'
import { refresh } from './refresh'

const DIGEST_LENGTH = 11
/** ISC may discard the output that has the new values. A later run stores the digest, once it finds them all stored. */
export const CHANGING = 'changing'

export class ComparedValues {
  private readonly digest: string | undefined
  private readonly isOutdated: boolean
  private hasAnyChanged = false

  constructor(private readonly planning: PlanContext) {
    const stored = planning.snapshot.state.comparedRecipe
    // With nothing to compare and none stored, there is nothing to store.
    this.digest = planning.recipe.matchedNames.size > 0 || stored ? digestOf(planning) : undefined
    this.isOutdated = stored !== undefined && stored !== this.digest
  }

  get digestToStore(): string | undefined {
    return this.hasAnyChanged ? CHANGING : this.digest
  }

  refresh(person: Person): void {
    const { planning, isOutdated } = this
    const { recipe } = planning
    refresh(planning, person, isOutdated ? recipe.withCompared : recipe.eachRun)
    if (!isOutdated || !person.stored) return

    const [now, before] = [person.values, person.stored.attributes]
    const hasChanged = [...recipe.matchedNames].some(
      (name) => recipe.storedNames.has(name) && !areAlike(valueOf(now, name), valueOf(before, name)),
    )
    person.wasRefreshed ||= hasChanged
    this.hasAnyChanged ||= hasChanged
  }
}

function digestOf({ config, recipe }: PlanContext): string {
  const names = [...recipe.matchInputs].sort()
  const definitions = config.normalAttributeDefinitions.filter(({ name }) => recipe.matchInputs.has(name))
  const mayUseLibrary = definitions.some(({ language }) => language !== 'velocity')

  const parts = [
    names.map((name) => recipe.targets.get(name) ?? name),
    definitions.map((each) => [
      [each.name, each.language, each.expression],
      [each.normalize, each.trim, each.case, each.spaces, each.maxLength],
    ]),
    mayUseLibrary && [...config.library.tables, ...config.library.named],
    config.ngVersion,
  ]
  return shortDigest(JSON.stringify(parts), DIGEST_LENGTH)
}
