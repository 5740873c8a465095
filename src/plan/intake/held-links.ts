// The matches that reached `fusionAutoMergeScore`, and that a guard kept from being linked.
import { counted } from '../../values/counts'
import { compareText, distinct, groupBy } from '../../values/order'
import type { Analysis, Grounds, Hold, ReviewReason } from '../outcome'
import type { Planning } from '../planning'

/** Each completes "It was not linked, because". */
const HOLDS: Readonly<Record<Hold, string>> = {
  'merge-score': 'the merge score is below fusionAutoMergeScore',
  rival: 'a second person reaches fusionAutoMergeScore too',
  twin: 'the match is not exact, and that person already has an account of the same source',
}

export interface HeldLinks {
  readonly total: number
  readonly byReason: { readonly mergeScore: number; readonly rival: number; readonly twin: number }
  /** How many merge scores each rule pulled down, most first. */
  readonly rulesAtFault: readonly { readonly attribute: string; readonly held: number }[]
}

export function isHold(why: ReviewReason): why is Hold {
  return why in HOLDS
}

export function whyNotLinked(why: ReviewReason, { analysis, veto }: Grounds): string {
  const cause = isHold(why) ? HOLDS[why] : veto
  if (!cause) return 'It matches a known person, but not so surely that it can be linked.'

  const rules = why === 'merge-score' ? rulesAtFaultIn(analysis) : []
  return `It was not linked, because ${cause}${rules.length > 0 ? ` (see ${rules.join(', ')})` : ''}.`
}

export function heldLinks({ outcomes }: Pick<Planning, 'outcomes'>): HeldLinks {
  const held = [...outcomes.values()].flatMap(({ analysis }) => (analysis?.hold ? [analysis] : []))
  const heldFor = (reason: Hold) => held.filter(({ hold }) => hold === reason)
  const faults = groupBy(heldFor('merge-score').flatMap(rulesAtFaultIn), (attribute) => attribute)

  return {
    total: held.length,
    byReason: {
      mergeScore: heldFor('merge-score').length,
      rival: heldFor('rival').length,
      twin: heldFor('twin').length,
    },
    rulesAtFault: [...faults]
      .map(([attribute, { length }]) => ({ attribute, held: length }))
      .sort((a, b) => b.held - a.held || compareText(a.attribute, b.attribute)),
  }
}

export function warnOfHeldLinks(planning: Planning): void {
  const { total, byReason, rulesAtFault } = heldLinks(planning)
  if (total === 0) return

  const reasons = [
    byReason.mergeScore > 0 && `${byReason.mergeScore} for a lower merge score`,
    byReason.rival > 0 && `${byReason.rival} for a second candidate`,
    byReason.twin > 0 && `${byReason.twin} as a possible twin in the same source`,
  ]
  const rules = rulesAtFault.map(({ attribute, held }) => `"${attribute}" (${held})`)
  const advice =
    rules.length > 0
      ? ` Rules at fault: ${rules.join(', ')}. A skipped rule or a placeholder counts 0 in the merge score; ` +
        'mergeIfMissing lets a rule off for a missing value.'
      : ''
  planning.notices.warn(
    'Held links',
    `fusionAutoMergeScore held ${counted(total, 'match', 'matches')}: ${reasons.filter(Boolean).join(', ')}.${advice}`,
  )
}

function rulesAtFaultIn(analysis: Analysis | undefined): string[] {
  return distinct(analysis?.candidates[0]?.mergeScore?.loweredBy ?? [])
}
