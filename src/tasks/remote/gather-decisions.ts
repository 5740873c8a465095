// What `judge` needs to know: from the workspace, what each reviewer saw; from the tenant, how things stand.
import type { Config } from '../../config/config'
import { loadStoredAccounts } from '../../load/accounts'
import { accountsReferredTo } from '../../load/chosen-accounts'
import { loadForms } from '../../load/forms'
import { identitiesById } from '../../load/identities'
import { storedReferences } from '../../model/accounts'
import type { IdentityId } from '../../model/ids'
import { logTo } from '../../model/log'
import { submitDecisions } from '../../offline/answers'
import type { Watcher } from '../../offline/audience'
import { runPasses } from '../../offline/passes'
import { accountOn } from '../../review/form-name'
import { readReview } from '../../review/review'
import type { State } from '../../store/state'
import { groupBy } from '../../values/order'
import type { Workspace } from '../../workspace/workspace'
import type { Remote } from './connect'
import { type Answered, type Standing, ownerIdOf } from './judge-decisions'
import { type Target, inspectOffline, managedSourcesIn } from './target'

/** Changes `state` in memory. */
export async function answersIn(workspace: Workspace, state: State, watcher: Watcher): Promise<Answered[]> {
  const { decisions, feeds } = workspace
  const { tenant } = state
  const keyOf = (source: string, id: string) => tenant.managedKey(source, id)

  submitDecisions(state, decisions)
  // A review that only a dry run has shown has no form yet.
  if (decisions.some(({ source, accountId }) => !tenant.answeredReviews.has(keyOf(source, accountId)))) {
    const settings = { ...workspace.settings, maxNewReviewsPerRun: undefined }
    await runPasses({ ...workspace, settings }, state, 'until-settled', { ...watcher, log: logTo(() => {}) })
  }

  const rows = new Map(
    feeds.flatMap((feed) => feed.rows.map((row) => [keyOf(feed.name, row.id), row] as const)),
  )
  return decisions.map((written) => {
    const key = keyOf(written.source, written.accountId)
    const offered = tenant.answeredReviews.get(key)?.offered.map((id) => {
      const identity = tenant.identities.get(id)
      return { id: id as IdentityId, name: identity?.name ?? id, isPulled: identity?.pulled !== undefined }
    })
    return { written, key, row: rows.get(key), offered }
  })
}

/** `config` is the workspace's, so that answers about a source can be sent before its card is. */
export async function standingsIn(
  remote: Remote,
  target: Target,
  config: Config,
  answers: readonly Answered[],
): Promise<(answered: Answered) => Standing> {
  const loading = remote.loading(config)
  const sources = managedSourcesIn(target, config)
  const [found, people, forms] = await Promise.all([
    accountsReferredTo(
      loading,
      sources,
      answers.map(({ key }) => key),
    ),
    loadStoredAccounts(loading, target.source),
    loadForms(loading, { fusionSource: target.source, sources }),
  ])

  const accounts = groupBy(found, ({ key }): string => key)
  const holders = new Map(
    people.flatMap((person) => storedReferences(person).map((each) => [each, person] as const)),
  )
  const formsByAccount = groupBy(forms, accountOn)

  function factsOf({ key }: Answered) {
    // A source can hold one native id twice, and an answer does not say which it means.
    const [first, twin] = accounts.get(key) ?? []
    const account = twin ? undefined : first
    const references = account ? [key, account.id] : [key]
    const itsForms = references.flatMap((reference) => formsByAccount.get(reference) ?? [])
    return {
      account,
      holder: references.map((reference) => holders.get(reference)).find(Boolean),
      answerInIsc: readReview(itsForms, 0).decision,
    }
  }

  const wanted = answers.flatMap((answered) => [
    ...(answered.offered ?? []).flatMap(({ id, isPulled }) => (isPulled ? id : [])),
    ownerIdOf(factsOf(answered)) ?? [],
  ])
  const identities = new Map((await identitiesById(loading, wanted.flat())).map((each) => [each.id, each]))
  const { keepApart } = inspectOffline(target.settings).config
  return (answered) => ({ ...factsOf(answered), identities, keepApart })
}
