// Aggregates in the sandbox, once or until nothing changes.
import { isDeepStrictEqual } from 'node:util'
import type { AccountResult } from '../model/results'
import type { Plan } from '../plan/aggregation'
import { accountRenderer } from '../plan/fusion-account'
import type { Estimate } from '../report/estimate'
import { type JoinResult, joinResult } from '../report/join-result'
import { applyCorrelationRules } from '../sandbox/aggregation'
import { type AccountOutput, storeAggregation } from '../sandbox/ingest'
import { REVIEWER_NAME } from '../store/people'
import type { State } from '../store/state'
import type { Workspace } from '../workspace/workspace'
import { submitDecisions } from './answers'
import type { Audience } from './audience'
import { resultsOf } from './results'
import { reviewerAccount } from './reviewer'
import { Stage, lastingState } from './stage'

export const MOST_PASSES = 10

export type Mode = 'until-settled' | 'once' | 'dry'

export interface Passes {
  readonly passes: number
  readonly changed: boolean
  /** False if one more pass would have changed more. */
  readonly isSettled: boolean
  /** Nor has the last pass left the next any other notes than it found. */
  readonly isAtRest: boolean
  /** Each as it stood when it was deferred. */
  readonly deferredOnTheWay: ReadonlyMap<string, AccountResult>
  /** Each as the last pass that had it left it. */
  readonly joins: readonly JoinResult[]
  /** The first pass's, which is the one that finds rows gone from the files. */
  readonly removals: Plan['removals']
  /** Only a dry run has one. */
  readonly estimate: Estimate | undefined
  /** The last pass's. A reset has none. */
  readonly plan: Plan | undefined
}

/** Changes `state` in memory. Saving it is the caller's choice. */
export async function runPasses(
  workspace: Workspace,
  state: State,
  mode: Mode,
  audience: Audience,
): Promise<Passes> {
  // The passes would raise the queued reviews anyway, a batch at a time, and score them all again for each.
  const liftsQueue = mode === 'until-settled' && workspace.config.maxNewReviewsPerRun !== 0
  const settings = liftsQueue ? { ...workspace.settings, maxNewReviewsPerRun: undefined } : workspace.settings
  const stage = await Stage.open({ ...workspace, settings }, state.tenant, audience)
  const deferredOnTheWay = new Map<string, AccountResult>()
  const joins = new Map<string, JoinResult>()
  let removals: Plan['removals'] | undefined
  let changed = false

  try {
    for (let passes = 1; ; passes++) {
      const revision = state.tenant.revision
      const notes = structuredClone(lastingState(state.tenant.fusion.connectorAttributes))
      submitDecisions(state, workspace.decisions)
      const { plan, estimate } = await onePass(stage, workspace, mode)
      state.results = plan
        ? resultsOf({ plan, tenant: state.tenant, earlier: state.results }, workspace.feeds)
        : new Map()
      for (const [key, result] of state.results) {
        if (result.outcome === 'deferred') deferredOnTheWay.set(key, result)
      }
      removals ??= plan?.removals ?? []
      for (const join of plan?.joins ?? []) joins.set(join.card.at, joinResult(join))

      applyCorrelationRules(state.tenant)

      const isSettled = state.tenant.revision === revision && !(mode === 'dry' && plan && wouldWrite(plan))
      changed ||= !isSettled
      if (isSettled || mode !== 'until-settled' || passes === MOST_PASSES)
        return {
          passes,
          changed,
          isSettled,
          isAtRest:
            isSettled && isDeepStrictEqual(notes, lastingState(state.tenant.fusion.connectorAttributes)),
          deferredOnTheWay,
          joins: [...joins.values()],
          removals,
          estimate,
          plan,
        }
    }
  } finally {
    await stage.close()
  }
}

async function onePass(
  stage: Stage,
  workspace: Workspace,
  mode: Mode,
): Promise<Pick<Passes, 'plan' | 'estimate'>> {
  let plan: Plan | undefined
  let estimate: Estimate | undefined
  let accounts: AccountOutput[] = []

  if (mode === 'dry') {
    const outputs = await stage.command<{ estimate?: Estimate }>('custom:dryrun', {
      planned(planned, standing) {
        plan = planned
        accounts = planned.listed.map(accountRenderer(planned, standing))
      },
    })
    estimate = outputs.at(-1)?.estimate
  } else {
    accounts = await stage.command<AccountOutput>('std:account:list', {
      planned: (planned) => (plan = planned),
    })
  }

  const people = accounts.filter(({ key }) => key.simple.id !== REVIEWER_NAME)
  storeAggregation(stage.tenant, [...people, reviewerAccount(stage.tenant, workspace.config)])
  return { plan, estimate }
}

function wouldWrite({ requests, formsToDelete, correlations, toUncorrelate, toDisable }: Plan): boolean {
  const asks = requests.filter(({ toAsk }) => toAsk.length > 0)
  return [asks, formsToDelete, correlations, toUncorrelate, toDisable].some((writes) => writes.length > 0)
}
