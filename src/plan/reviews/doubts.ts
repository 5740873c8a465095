// Why a reviewer is asked, and what they should beware of. The form says each in their language.
import { essenceOf } from '../../match/exactness'
import { dateDigits } from '../../match/learned/date-digits'
import { type Attributes, textIn } from '../../model/attributes'
import type { Kind } from '../../model/kinds'
import type { Doubt, Kinship } from '../../review/form-content'
import type { Outcome } from '../outcome'
import type { PlanContext } from '../planning'

const YEARS_TO_A_PARENT = 14

export function doubtAbout(outcome: Outcome | undefined): Doubt {
  if (outcome?.kind !== 'review') return 'whyClose'

  const { why, veto, analysis } = outcome
  if (veto || why === 'twin' || analysis?.candidates[0]?.guard) return 'whyConflict'
  if (why === 'merging-off' || why === 'linking-off') return 'whyAlways'
  return ['several-exact', 'rival', 'peer'].includes(why) ? 'whySeveral' : 'whyClose'
}

/** Relatives share a family name, and often all that a rule compares. */
export function kinshipBetween(
  { recipe, now }: PlanContext,
  ours: Attributes,
  theirs: Attributes,
): Kinship | undefined {
  const pairOf = (wanted: Kind, plain: (text: string) => string) => {
    const pairs = recipe.personAttributes
      .filter(({ kind }) => kind === wanted)
      .map(({ attribute }) => [textIn(ours, attribute), textIn(theirs, attribute)])
    return pairs
      .find((pair) => pair.every((text) => text && !recipe.isPlaceholder(text)))
      ?.map((text) => plain(text ?? ''))
  }
  const [given, family] = [pairOf('givenName', essenceOf), pairOf('familyName', essenceOf)]
  const born = pairOf('date', (text) => dateDigits(text, { now, isBirthDate: true }))
  if (!family || family[0] !== family[1]) return undefined

  const [a = 0, b = 0] = born?.map((digits) => Number(digits.slice(0, 4))) ?? []
  if (Math.abs(a - b) >= YEARS_TO_A_PARENT) return 'mayBeParent'
  if (!given || given[0] === given[1]) return undefined
  return born && born[0] === born[1] ? 'mayBeTwin' : 'mayBeRelative'
}
