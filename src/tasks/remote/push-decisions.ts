// `fusion push --decisions`, without the terminal.
import { isDeepStrictEqual } from 'node:util'
import pMap from 'p-map'
import { STATE_KEYS } from '../../config/settings/table'
import { isTrue } from '../../model/attributes'
import { FusionError, type Problem, errorFromProblems, messageOf } from '../../model/fusion-error'
import { accountRefText } from '../../model/results'
import type { Watcher } from '../../offline/audience'
import { openWithState } from '../../offline/opening'
import { withWorkspaceLock } from '../../store/lock'
import { saveFiles } from '../../store/save-files'
import { counted } from '../../values/counts'
import { cardsInFile, changedConfigFile } from '../../workspace/config-file'
import { DECISIONS_NAME, type WrittenDecision } from '../../workspace/decisions'
import { assertIsWorkspace, configFileOf } from '../../workspace/workspace'
import { type Environment, type WritableRemote, withRemote } from './connect'
import { answersIn, standingsIn } from './gather-decisions'
import { type Verdict, judge } from './judge-decisions'
import type { Approve, PushOptions } from './push'
import { cardsIn, cardsMissingFrom } from './reconcile-settings'
import { isSameSource, readRecord, recordOfSeen, settingsLastSeen } from './record'
import { refuseIfChanged, sendSettings } from './send-settings'
import { type Target, describeTarget, findTarget, inspectOffline, reread } from './target'

export interface DecisionsPush {
  readonly to: string
  readonly links: readonly { ref: string; identity: string }[]
  readonly newPeople: readonly { ref: string; keptApartFrom: readonly string[] }[]
  readonly skipped: readonly { ref: string; row: number; reason: string }[]
  /** How many answers the tenant already reflects. */
  readonly alreadyThere: number
}

type Judged = Verdict & { readonly written: WrittenDecision }

const CORRELATIONS_AT_ONCE = 4

export async function pushDecisions(
  options: PushOptions,
  environment: Environment,
  watcher: Watcher,
  approve: Approve<DecisionsPush>,
): Promise<DecisionsPush & { applied: boolean }> {
  const { directory } = options
  assertIsWorkspace(options)

  return withRemote(environment, watcher, (remote) =>
    withWorkspaceLock(directory, async () => {
      const { workspace, state } = openWithState(options, watcher)
      const found = await findTarget(remote, directory, options.source)
      assertPulledFrom(directory, found)
      const answers = await answersIn(workspace, state, watcher)

      async function judgeNow(): Promise<{ target: Target; judged: Judged[] }> {
        const target = await reread(remote, found)
        refuseIfChanged(target, settingsLastSeen(directory, target) ?? {}, workspace.written)
        refuseIfAggregating(target)
        const standingOf = await standingsIn(remote, target, workspace.config, answers)
        return {
          target,
          judged: answers.map((each) => ({ ...judge(each, standingOf(each)), written: each.written })),
        }
      }

      const shown = await judgeNow()
      const proposal = proposalOf(shown.target, shown.judged)
      if (proposal.links.length + proposal.newPeople.length === 0) return { ...proposal, applied: false }
      await approve(proposal)

      // The user may have taken their time.
      const { target, judged } = await judgeNow()
      if (!isDeepStrictEqual(proposalOf(target, judged), proposal))
        throw new FusionError(
          'refused',
          'Some of these accounts changed just now, so nothing was sent. Push again.',
        )

      await sendCards(remote, target, judged, options)
      await sendLinks(remote, judged, watcher)
      return { ...proposal, applied: true }
    }),
  )
}

function assertPulledFrom(directory: string, target: Target): void {
  if (isSameSource(target, readRecord(directory).data)) return
  throw new FusionError(
    'refused',
    `This workspace's accounts were not pulled from ${describeTarget(target)}, so its answers are about other accounts. Pull first.`,
  )
}

function refuseIfAggregating(target: Target): void {
  if (!isTrue(target.stored[STATE_KEYS.lock])) return
  throw new FusionError(
    'refused',
    `An aggregation of ${describeTarget(target)} holds the lock, and may be deciding these very accounts. Push once it has ended.`,
  )
}

function proposalOf(target: Target, judged: readonly Judged[]): DecisionsPush {
  const all = judged.map((each) => ({ ...each, ref: accountRefText(each.written) }))
  return {
    to: describeTarget(target),
    links: all.filter((each) => each.kind === 'link').map(({ ref, to }) => ({ ref, identity: to.name })),
    newPeople: all
      .filter((each) => each.kind === 'new')
      .map(({ ref, apartFrom }) => ({ ref, keptApartFrom: apartFrom.map(({ name }) => name) })),
    skipped: all
      .filter((each) => each.kind === 'skip')
      .map(({ ref, written, reason }) => ({ ref, row: written.row, reason })),
    alreadyThere: all.filter(({ kind }) => kind === 'done').length,
  }
}

/** The file gets the cards too, or the next push would take them out again. */
async function sendCards(
  remote: WritableRemote,
  target: Target,
  judged: readonly Judged[],
  options: PushOptions,
): Promise<void> {
  const cards = judged
    .filter((each) => each.kind === 'new')
    .flatMap(({ written: { source, accountId }, apartFrom }) =>
      apartFrom.map(({ name }) => ({ source, account: accountId, identity: name })),
    )
  if (cards.length === 0) return

  const before = target.settings.keepApart
  const after = [...cardsIn(before), ...cards]
  const errors = inspectOffline({ ...target.settings, keepApart: after }).errors
  if (errors.length > inspectOffline(target.settings).errors.length)
    throw errorFromProblems('bad-config', errors)

  const sent = await sendSettings(remote, target, [{ key: 'keepApart', before, after }])
  const file = configFileOf(options)
  const own = cardsInFile(file, 'keepApart')
  saveFiles(options.directory, [
    changedConfigFile(file, [{ path: ['keepApart'], value: [...own, ...cardsMissingFrom(own, cards)] }]),
    recordOfSeen(options.directory, sent),
  ])
}

/** One that fails does not stop the others. */
async function sendLinks(
  { writer }: WritableRemote,
  judged: readonly Judged[],
  watcher: Watcher,
): Promise<void> {
  const links = judged.filter((each) => each.kind === 'link')
  const failures: Problem[] = []
  let done = 0

  await pMap(
    links,
    async ({ account, to, written }) => {
      try {
        await writer.correlate(account.id, to.id)
        done++
        watcher.progress?.({ task: 'Correlating', done, total: links.length })
      } catch (error) {
        if (watcher.signal?.aborted) return
        const message = `${accountRefText(written)} was not correlated. ${messageOf(error)}`
        failures.push({ file: DECISIONS_NAME, row: written.row, message })
      }
    },
    { concurrency: CORRELATIONS_AT_ONCE },
  )
  if (done === links.length) return

  const message = `${done} of ${counted(links.length, 'link')} went through. Push again to send the rest.`
  throw errorFromProblems('isc', [...failures, { message }])
}
