// A run ends with a pass that changes nothing. Until an input changes or a time comes, the next pass is that same one.
import { ONE_SHOT_FLAGS } from '../config/settings/table'
import { digestOf, jsonLines } from '../files/file-change'
import { isTrue } from '../model/attributes'
import { BUILD } from '../model/build'
import type { Tenant } from '../sandbox/tenant'
import type { Rest, State } from '../store/state'
import { DAY_MS } from '../values/dates'
import type { Workspace } from '../workspace/workspace'
import type { Passes } from './passes'

/** Nothing if the next pass may differ all the same. `since` is when the run began. */
export function restAfter(
  workspace: Workspace,
  tenant: Tenant,
  passes: Passes,
  since: number,
): Rest | undefined {
  const { config, settings } = workspace
  const definitions = [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
  const isUnsteady =
    definitions.some(({ expressions }) => expressions.some(({ followsClock }) => followsClock)) ||
    config.normalAttributeDefinitions.some(({ template }) => template.isRandom) ||
    ONE_SHOT_FLAGS.some((flag) => isTrue(settings[flag]))
  // What is withheld for want of a value may get a random one at the next try.
  const mayBeRetried = [...(passes.plan?.outcomes.values() ?? [])].some(
    (outcome) => outcome.kind === 'failed' && outcome.why === 'not-created',
  )
  if (!passes.isAtRest || !passes.plan || isUnsteady || mayBeRetried) return undefined

  const lifetime = config.fusionFormExpirationDays * DAY_MS
  const expiries = [
    ...[...tenant.formDefinitions.values()].map(({ created }) => Date.parse(created) + lifetime),
    ...[...tenant.formInstances.values()].map(({ expire }) => Date.parse(expire)),
  ]
  const midnight = (Math.floor(since / DAY_MS) + 1) * DAY_MS
  return {
    inputs: digestOfInputs(workspace),
    from: since,
    until: expiries.reduce((first, time) => (time > since ? Math.min(first, time) : first), midnight),
    hasWaitingValues: passes.plan.waitingValues.length > 0,
  }
}

/** What the last run left, if the next pass would still change nothing. */
export function standingRest(workspace: Workspace, { rest }: State): Rest | undefined {
  const now = Date.now()
  const isInTime = rest && rest.from <= now && now < rest.until
  return isInTime && rest.inputs === digestOfInputs(workspace) ? rest : undefined
}

function digestOfInputs(workspace: Workspace): string {
  const { settings, written, identities, feeds, transforms, decisions, warnings } = workspace
  const sources = feeds.flatMap(({ rows, ...source }) => [source, ...rows])
  return digestOf(
    jsonLines([BUILD, settings, written, warnings, transforms, decisions, ...identities, ...sources]),
  )
}
