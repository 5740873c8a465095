// Turns what the model found into the comparisons that forms, emails and reports show.
import type { Config } from '../../config/config'
import { essenceOf } from '../../match/exactness'
import type { Assessed } from '../../match/learned/assessment'
import type { Census } from '../../match/learned/census'
import type { Columns } from '../../match/learned/columns'
import type { ComparedAttribute } from '../../match/learned/profile'
import type { Finding } from '../../match/learned/discounts'
import { ratioOf } from '../../match/learned/odds'
import { describeDoubt, describeFinding } from '../../match/learned/wording'
import { twoDecimals } from '../../match/weighted-rules'
import { type Attributes, itemsIn } from '../../model/attributes'
import type { Evidence } from '../../model/comparison'
import { upperFirst } from '../../values/text'
import type { Seeker } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Trained } from './training'

export interface Sides {
  readonly account: Attributes
  /** The person's own values first. */
  readonly person: readonly Attributes[]
  /** Those of other new accounts that are surely theirs. Asked for only if they are needed. */
  readonly borrowed: () => Iterable<Attributes>
}

interface Showing extends Pick<Seeker, 'hidesEvidence'> {
  /** A reviewer gets to see it, however unlikely it is. */
  readonly isOffered: boolean
}

const NO_EVIDENCE: readonly Evidence[] = []
/** Nothing is certain. */
const HIGHEST_SCORE = 99.99
const ONLY_EXACT = 'With too little data to learn from, only an exact match is sure.'

/** Cut off, not rounded, so that what is shown as 99 has reached 99. */
export function scoreOf(probability: number): number {
  return Math.min(HIGHEST_SCORE, Math.floor(10_000 * probability) / 100)
}

export class Comparisons {
  /** There are few different comments, and an outcome is kept for every account. */
  private readonly comments = new Map<string, string>()

  constructor(
    private readonly config: Config,
    private readonly trained: Trained,
  ) {}

  of(census: Census, assessed: Assessed, sides: () => Sides, person: Person, showing: Showing): Candidate {
    const { matchReviewProbability: threshold, matchLinkProbability } = this.config
    const score = scoreOf(assessed.probability)
    const isExact = areExact(census.columns, assessed, sides)
    const guard = assessed.findGuard()

    const isLikelyEnough = score >= matchLinkProbability && !guard
    const isSure = isLikelyEnough && (this.trained.isFitted || isExact)
    const isMatch = showing.isOffered || score >= threshold
    const isHidden = showing.hidesEvidence === 'of-all' || (showing.hidesEvidence && isSure)
    return {
      person,
      score,
      threshold,
      isMatch,
      isExact,
      evidence: isHidden
        ? NO_EVIDENCE
        : census.columns.attributes.map((each) => this.evidenceOn(census, each, assessed, sides())),
      band: isSure ? 'link' : isMatch ? 'review' : 'none',
      comment: isLikelyEnough && !isSure ? ONLY_EXACT : describeDoubt(assessed, guard),
      guard,
    }
  }

  private evidenceOn(
    census: Census,
    compared: ComparedAttribute,
    assessed: Assessed,
    sides: Sides,
  ): Evidence {
    const { columns } = census
    const { rates } = this.trained
    const { attribute } = compared
    let isCompared = false
    let first: Finding | undefined
    let ratio = 1
    let found = ''

    for (const finding of assessed.findings) {
      if (finding.column.attribute !== attribute) continue
      isCompared = true
      if (!rates.m[finding.column.at]) continue

      found += (first ? '; ' : '') + describeFinding(census, finding, assessed)
      first ??= finding
      ratio *= ratioOf(finding, rates)
    }

    const value = itemsIn(sides.account, attribute).join(', ') || undefined
    const candidateValue = valueBehind(attribute, first, sides)
    return {
      attribute,
      algorithm: 'learned',
      threshold: 0,
      value,
      candidateValue,
      score: first ? Math.min(HIGHEST_SCORE, twoDecimals((100 * ratio) / (1 + ratio))) : undefined,
      weightedScore: 0,
      passes: ratio > 1,
      weight: twoDecimals(Math.log2(ratio)),
      comment: this.asSentence(found || whyUnused(columns, isCompared, value, candidateValue)),
    }
  }

  private asSentence(text: string): string {
    let sentence = this.comments.get(text)
    if (sentence === undefined) {
      sentence = upperFirst(text)
      this.comments.set(text, sentence)
    }
    return sentence
  }
}

function whyUnused({ isPlaceholder }: Columns, isCompared: boolean, ours?: string, theirs?: string): string {
  if (isCompared) return 'left out: it never agrees'
  return ours && theirs && !isPlaceholder(ours) && !isPlaceholder(theirs)
    ? 'counted under another attribute'
    : 'missing'
}

/** Of all that the person holds, the one that was compared. */
function valueBehind(attribute: string, finding: Finding | undefined, sides: Sides): string | undefined {
  const firstIn = (all: Iterable<Attributes>, fits: (text: string) => boolean) => {
    for (const values of all) {
      const text = itemsIn(values, attribute).find(fits)
      if (text !== undefined) return text
    }
    return undefined
  }
  const first = firstIn(sides.person, () => true)
  if (!finding) return first

  const { column, theirs } = finding
  const isIt = (text: string) => column.compactFormOf(text).includes(column.dictionary.texts[theirs]!)
  return firstIn(sides.person, isIt) ?? firstIn(sides.borrowed(), isIt) ?? first
}

function areExact(columns: Columns, { pair }: Assessed, sides: () => Sides): boolean {
  if (pair.findings.some(({ level }) => level !== 'same')) return false

  const { account, person } = sides()
  return columns.attributes.every(({ attribute }) => {
    const theirs = person.flatMap((values) => itemsIn(values, attribute)).map(essenceOf)
    return itemsIn(account, attribute).some(
      (ours) => !columns.isPlaceholder(ours) && theirs.includes(essenceOf(ours)),
    )
  })
}
