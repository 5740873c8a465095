// Plays the reviewer: submits the rows of decisions.csv to the open forms.
import type { Problem } from '../model/fusion-error'
import { candidatesOn } from '../review/answer'
import { openInstances, submitAnswer } from '../sandbox/reviews'
import type { Tenant } from '../sandbox/tenant'
import type { WrittenDecision } from './input/decisions'
import { type AccountResult, resultKey } from './results'

export function submitDecisions(tenant: Tenant, decisions: readonly WrittenDecision[]): void {
  const open = new Map(openInstances(tenant).map((instance) => [instance.formInput.account, instance]))

  for (const { source, accountId, linkTo, by, comment } of decisions) {
    const key = tenant.managedKey(source, accountId)
    const instance = open.get(key)
    if (!instance) continue

    const offered = candidatesOn({ input: instance.formInput })
    const [chosen, namesake] = offered.filter(
      (id) => linkTo && tenant.identities.get(id)?.name.toLowerCase() === linkTo.toLowerCase(),
    )
    if (linkTo && (!chosen || namesake)) continue

    const comments = [by && `Decided by ${by}.`, comment].filter(Boolean).join(' ')
    submitAnswer(tenant, instance, { newIdentity: !chosen, identities: chosen ? [chosen] : [], comments })
    tenant.answeredReviews.set(key, { id: key, offered })
  }
}

/** The rows that had no effect, and that don't describe how things stand either. */
export function unusedDecisions(
  decisions: readonly WrittenDecision[],
  results: ReadonlyMap<string, AccountResult>,
): Problem[] {
  return decisions.flatMap((decision) => {
    const { file, row, source, accountId } = decision
    const why = whyUnused(decision, results.get(resultKey(source, accountId)))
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
