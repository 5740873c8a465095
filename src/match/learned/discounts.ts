// Evidence that follows from other evidence must not count twice. The rarest finding counts in full, and each other one
// only for what it adds to those that are rarer.
import type { Column } from './columns'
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
  readonly isImplied?: boolean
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
  const findings = all.filter((finding, at) => !all.slice(0, at).some((other) => isCopy(finding, other)))
  const [given, family] = ['givenName', 'familyName'].map((kind) =>
    findings.find(({ column, level }) => column.kind === kind && ALIKE.includes(level)),
  )
  const sharedFamily =
    family ??
    findings.find(({ column, level }) => column.kind === 'familyName' && PARTLY_ALIKE.includes(level))
  const isName = (finding: Finding) => finding === given || finding === family

  // The two names take their turn together.
  const rarityOf = (finding: Finding) =>
    given && family && isName(finding) ? given.chance * family.chance : finding.chance
  const inTurn = [...findings].sort((a, b) => rarityOf(a) - rarityOf(b))
  const changes = findings.filter(
    ({ column, level }) => level === 'different' && HOUSEHOLD_KINDS.includes(column.kind),
  )

  return findings.map((finding) => {
    const { column, level, chance } = finding
    const earlier = inTurn.slice(0, inTurn.indexOf(finding))
    const causes: Together[] = earlier
      .filter((other) => other.level === 'same' || isNearbyCode(other))
      .map((other) => kinship.withColumn[other.column.at]!)
    const followsName =
      given &&
      family &&
      earlier.includes(family) &&
      (HANDLE_KINDS.includes(column.kind) || column.part === 'others')
    if (followsName) causes.push(kinship.withName)

    const least = Math.max(
      chance,
      sharedFamily && isNearHandle(finding, sharedFamily) ? NAMESAKES_WITH_SIMILAR_HANDLES : 0,
      ...causes.map((together) => together[column.at]!.get(level) ?? 0),
    )
    const isImplied = changes.some((change) => implies(change, finding, kinship))
    return least > chance || isImplied ? { ...finding, chance: least, isImplied } : finding
  })
}

/** Of several changes that go together, the first is the one that counts. */
function implies(change: Finding, { column, level }: Finding, { withColumn }: Kinship): boolean {
  if (!HOUSEHOLD_KINDS.includes(column.kind) || (level === 'different' && column.at <= change.column.at))
    return false

  const follows = (cause: Column, effect: Column) =>
    (withColumn[cause.at]![effect.at]!.get('same') ?? 0) >= TIED
  return follows(change.column, column) || follows(column, change.column)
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
function isCopy(a: Finding, b: Finding): boolean {
  const [x, y] = [a.column.dictionary.texts, b.column.dictionary.texts]
  return x[a.ours] === y[b.ours] && x[a.theirs] === y[b.theirs]
}
