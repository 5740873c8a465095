// Evidence that follows from other evidence must not count twice. The rarest finding counts in full, and each other one
// only for what it adds to those that are rarer.
import type { Column } from './profile'
import type { ValueId } from './dictionary'
import { HOUSEHOLD_KINDS, type Kinship, type Together } from './kinship'
import { ALIKE, type Level } from './levels'

export interface Finding {
  readonly column: Column
  readonly level: Level
  /** The account's value, and the person's that is closest to it. */
  readonly ours: ValueId
  readonly theirs: ValueId
  /** The chance that a stranger would agree as well: the model's u. */
  chance: number
  /** Another finding has already said that they differ in this: a new address comes with a new postcode. */
  readonly isImplied: boolean
}

/** Often made from the name. */
const HANDLE_KINDS: readonly Column['kind'][] = ['email', 'identifier']
/** How often two namesakes' addresses are nearly the same, as john.smith and john.smith2 are. */
const NAMESAKES_WITH_SIMILAR_HANDLES = 0.2
/** Two attributes change together if this many of those who share one share the other too. */
const TIED = 0.5
const PARTLY_ALIKE: readonly Level[] = ['wordsWithin', 'sameStart']
/** A shorter word of a family name is a particle, or is in an address by chance. */
const SHORTEST_WORD = 4
const NEARBY: readonly Level[] = ['oneEdit', 'twoEdits', 'sameFirstHalf']

export function discounted(all: readonly Finding[], kinship: Kinship): Finding[] {
  const findings = all.filter((_, at) => !isCopy(all, at))
  const given = firstOf(findings, 'givenName', ALIKE)
  const family = firstOf(findings, 'familyName', ALIKE)
  const sharedFamily = family ?? firstOf(findings, 'familyName', PARTLY_ALIKE)

  // The two names take their turn together.
  const rarities = findings.map((finding) =>
    given && family && (finding === given || finding === family)
      ? given.chance * family.chance
      : finding.chance,
  )

  return findings.map((finding, at) => {
    const { column, level, ours, theirs, chance } = finding
    const mayFollowName = given && (HANDLE_KINDS.includes(column.kind) || column.part === 'others')
    let least = chance
    let isImplied = false
    if (sharedFamily && isNearHandle(finding, sharedFamily))
      least = Math.max(least, NAMESAKES_WITH_SIMILAR_HANDLES)

    for (let place = 0; place < findings.length; place++) {
      const other = findings[place]!
      isImplied ||= isChange(other) && implies(other, finding, kinship)
      const isEarlier = rarities[place]! < rarities[at]! || (rarities[place] === rarities[at] && place < at)
      if (!isEarlier) continue

      if (other.level === 'same' || isNearbyCode(other))
        least = Math.max(least, rateOf(kinship.withColumn[other.column.at]!, column, level))
      if (other === family && mayFollowName) least = Math.max(least, rateOf(kinship.withName, column, level))
    }
    return least > chance || isImplied ? { column, level, ours, theirs, chance: least, isImplied } : finding
  })
}

function firstOf(
  findings: readonly Finding[],
  kind: Column['kind'],
  levels: readonly Level[],
): Finding | undefined {
  return findings.find(({ column, level }) => column.kind === kind && levels.includes(level))
}

function rateOf(cause: Together, column: Column, level: Level): number {
  return cause[column.at]!.get(level) ?? 0
}

function isChange({ column, level }: Finding): boolean {
  return level === 'different' && HOUSEHOLD_KINDS.includes(column.kind)
}

/** Of several changes that go together, the first is the one that counts. */
function implies(change: Finding, { column, level }: Finding, { withColumn }: Kinship): boolean {
  if (!HOUSEHOLD_KINDS.includes(column.kind) || (level === 'different' && column.at <= change.column.at))
    return false

  return (
    rateOf(withColumn[change.column.at]!, column, 'same') >= TIED ||
    rateOf(withColumn[column.at]!, change.column, 'same') >= TIED
  )
}

/** The next postcode is mostly in the same town too. */
function isNearbyCode({ column, level }: Finding): boolean {
  return column.kind === 'code' && NEARBY.includes(level)
}

function isNearHandle(finding: Finding, family: Finding): boolean {
  return HANDLE_KINDS.includes(finding.column.kind) && finding.level !== 'same' && holdsName(finding, family)
}

/** The person's value has their family name in it, or one of their two. */
export function holdsName({ column, theirs }: Finding, family: Finding): boolean {
  const words = family.column.dictionary.wordsOf(family.theirs)
  return [words.join(''), ...words.filter(({ length }) => length >= SHORTEST_WORD)].some((word) =>
    column.dictionary.texts[theirs]!.includes(word),
  )
}

/** Two columns that hold the same text on both sides make one comparison. */
function isCopy(findings: readonly Finding[], at: number): boolean {
  const { column, ours, theirs } = findings[at]!
  const { texts } = column.dictionary

  for (let earlier = 0; earlier < at; earlier++) {
    const other = findings[earlier]!
    const others = other.column.dictionary.texts
    if (others[other.ours] === texts[ours] && others[other.theirs] === texts[theirs]) return true
  }
  return false
}
