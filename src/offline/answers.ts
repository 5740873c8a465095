// Plays the reviewer: submits the rows of decisions.csv to the open forms.
import type { Problem } from '../model/fusion-error'
import type { AccountResult } from '../model/results'
import { candidatesOn } from '../review/answer'
import { openInstances, submitAnswer } from '../sandbox/reviews'
import { originFinder } from '../store/applied-answers'
import type { State } from '../store/state'
import type { WrittenDecision } from '../workspace/decisions'

export function submitDecisions({ tenant, applied }: State, decisions: readonly WrittenDecision[]): void {
  const open = new Map(openInstances(tenant).map((instance) => [instance.formInput.account, instance]))
  const originOf = originFinder(tenant)

  for (const decision of decisions) {
    const { source, accountId, linkTo, by, comment } = decision
    const key = tenant.managedKey(source, accountId)
    const instance = open.get(key)
    if (!instance) continue

    const offered = candidatesOn({ input: instance.formInput })
    const [chosen, namesake] = offered.filter(
      (id) => linkTo && tenant.identities.get(id)?.name.toLowerCase() === linkTo.toLowerCase(),
    )
    const about = (chosen ? [chosen] : offered).map(originOf)
    if ((linkTo && (!chosen || namesake)) || applied.isSpent(decision, about)) continue

    const comments = [by && `Decided by ${by}.`, comment].filter(Boolean).join(' ')
    submitAnswer(tenant, instance, { newIdentity: !chosen, identities: chosen ? [chosen] : [], comments })
    tenant.answeredReviews.set(key, { id: key, offered })
    applied.add(decision, about)
  }
}

/** Gives a test of whether a row answered an earlier review than the one that is open. */
export function spentRowTest({
  tenant,
  applied,
}: State): (row: WrittenDecision, review: AccountResult) => boolean {
  const originOf = originFinder(tenant)

  return (row, { candidates }) => {
    const names = row.linkTo ? [row.linkTo] : candidates.flatMap(({ identity }) => identity ?? [])
    return (
      applied.has(row) &&
      applied.isSpent(
        row,
        names.map((name) => originOf(tenant.identityNamed(name)?.id ?? name)),
      )
    )
  }
}

/** A state from before answers were remembered knows only which reviews were answered. */
export function recallAppliedAnswers(state: State, decisions: readonly WrittenDecision[]): void {
  const { tenant, results, applied } = state
  if (applied.byAccount.size > 0) return

  const originOf = originFinder(tenant)
  for (const decision of decisions) {
    const { source, accountId, linkTo } = decision
    const offered = tenant.answeredReviews.get(tenant.managedKey(source, accountId))?.offered
    // A run took any row for an open review, so one that is still beside its review was written since.
    if (!offered || results.get(tenant.managedKey(source, accountId))?.outcome === 'review') continue

    const chosen = linkTo && tenant.identityNamed(linkTo)?.id
    applied.add(decision, (chosen ? [chosen] : offered).map(originOf))
  }
}

/** The rows that had no effect, and that don't describe how things stand either. */
export function unusedDecisions(decisions: readonly WrittenDecision[], state: State): Problem[] {
  const { tenant, results, applied } = state
  const isSpent = spentRowTest(state)

  return decisions.flatMap((decision) => {
    const { file, row, source, accountId } = decision
    const result = results.get(tenant.managedKey(source, accountId))
    if (result?.outcome === 'review' && isSpent(decision, result)) {
      const message =
        `This answered an earlier review of ${source}/${accountId}, and another is open now. Answer it with ` +
        `"fusion review", or put ${applied.nextRound(source, accountId)} in this row's column "round".`
      return [{ file, row, message }]
    }

    const why = applied.has(decision) ? undefined : whyUnused(decision, result)
    return why
      ? [{ file, row, message: `The answer about ${source}/${accountId} fits no open review: ${why}.` }]
      : []
  })
}

function whyUnused({ linkTo }: WrittenDecision, result: AccountResult | undefined): string | undefined {
  if (!result) return 'there is no such account'

  const { outcome, identity, candidates } = result
  const isApplied = linkTo
    ? identity?.toLowerCase() === linkTo.toLowerCase()
    : outcome === 'created' || outcome === 'unmatched'
  if (isApplied) return undefined
  if (outcome !== 'review')
    return `the account is ${outcome}${identity ? `, and belongs to "${identity}"` : ''}`

  // A form that was raised in the last pass is answered in the next.
  const offered = candidates.map((candidate) => candidate.identity)
  const fits = !linkTo || offered.some((name) => name?.toLowerCase() === linkTo.toLowerCase())
  return fits
    ? undefined
    : `its review offers ${offered.map((name) => `"${name}"`).join(', ')}, not "${linkTo}"`
}
