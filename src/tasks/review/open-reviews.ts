// The reviews that the last run left open, with what a reviewer needs to see.
import type { Config } from '../../config/config'
import { type Attributes, textOf } from '../../model/attributes'
import type { AccountResult, CandidateResult } from '../../model/results'
import type { OpenReview } from '../../model/review-page'
import { type Acquaintance, lineupOf } from '../../report/page/lineup'
import { FUSION_SOURCE_ID, type Tenant } from '../../sandbox/tenant'
import { linkedKeysOf, refOfKey } from '../../store/people'
import type { State } from '../../store/state'
import { lowerFirst } from '../../values/text'

/** The likeliest match first. The sort is stable, so equal scores stay in source order. */
export function resultsInReview({ results }: State): AccountResult[] {
  const open = [...results.values()].filter(({ outcome }) => outcome === 'review')
  return open.sort((a, b) => (b.score ?? 0) - (a.score ?? 0))
}

export function reviewRenderer(
  { sources, fusionFormAttributes }: Config,
  tenant: Tenant,
): (result: AccountResult) => Omit<OpenReview, 'answer' | 'question'> {
  const forms = new Map(
    [...tenant.formInstances.values()].map(({ formInput }) => [formInput.account, formInput]),
  )

  function acquaintanceOf({ personId }: CandidateResult): Acquaintance | undefined {
    const person = tenant.account(FUSION_SOURCE_ID, personId ?? '')
    const accounts = person ? linkedKeysOf(tenant, person).map((key) => refOfKey(tenant, key)) : []
    return person && { values: person.attributes, accounts }
  }

  return (result) => {
    const form = forms.get(tenant.managedKey(result.source, result.accountId))
    const values = valuesOn(form ?? {}, fusionFormAttributes)
    return {
      ...result,
      ...lineupOf(values, Object.keys(values), result.candidates, acquaintanceOf),
      createsPeople: sources.some(
        ({ name, sourceType }) => name === result.source && sourceType === 'authoritative',
      ),
    }
  }
}

/** The account's values after Map and Define are kept only on its form. A queued review has none yet. */
function valuesOn(form: Attributes, attributes: readonly string[]): Attributes {
  const entries = attributes.flatMap((attribute) => {
    const value = form[`newidentity.${lowerFirst(attribute)}`]
    return value === undefined ? [] : [[attribute, textOf(value)] as const]
  })
  return Object.fromEntries(entries)
}
