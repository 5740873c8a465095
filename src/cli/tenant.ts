// `pull` and `push`: a workspace and a real tenant.
import type { Command } from 'commander'
import { FusionError } from '../model/fusion-error'
import { pull } from '../tasks/remote/pull'
import { type PushOptions, push } from '../tasks/remote/push'
import { pushDecisions } from '../tasks/remote/push-decisions'
import { configFileOf } from '../workspace/workspace'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { decisionLines, decisionsReport, pullReport, pushReport, settingLines } from './tenant-reports'
import type { Terminal } from './terminal'

interface PullFlags {
  source?: string
  configOnly?: boolean
  force?: boolean
}

interface PushFlags {
  source?: string
  decisions?: boolean
  yes?: boolean
}

const SOURCE_HELP = 'the Fusion source (default: the one of this tenant that was pulled)'
export const VARIABLES_HELP = '\nThe tenant is named by SAIL_BASE_URL, SAIL_CLIENT_ID and SAIL_CLIENT_SECRET.'

export function addPullCommand(program: Command): void {
  const command = program
    .command('pull')
    .description("copy a Fusion source's config and data from a tenant, and change nothing there")
    .option('--source <name>', SOURCE_HELP)
    .option('--config-only', 'leave the accounts, identities and reviews as they are')
    .option('--force', 'drop your edits to the config and to the pulled files')
    .addHelpText('after', VARIABLES_HELP)

  addExamples(command, {
    "fusion pull --source 'Identity Fusion' -C prod": 'Make a workspace of a live source',
    'fusion pull && fusion diff --stored': 'What the next aggregation would change',
    'fusion pull --config-only': "Fetch other people's changes, and keep yours",
  })

  defineCommand<PullFlags>(command, async (workspace, terminal, { source, configOnly, force }) => {
    const pulled = await pull({ ...workspace, source, configOnly, force }, process.env, terminal)
    terminal.succeed(pullReport(pulled, configFileOf(workspace).shown))
  })
}

export function addPushCommand(program: Command): void {
  const command = program
    .command('push')
    .description('show how the config differs from a Fusion source, and send the difference')
    .option('--source <name>', SOURCE_HELP)
    .option('--decisions', 'send the answers in decisions.csv, in place of the config')
    .option('--yes', 'send without asking')
    .addHelpText('after', VARIABLES_HELP)

  addExamples(command, {
    'fusion push': 'Show the changed settings, and ask',
    'fusion push --set forceAttributeRefresh=true': 'Also have the next aggregation refresh everyone',
    'fusion push --decisions': 'Correlate the links, and keep the new people apart',
    "fusion push --source 'Identity Fusion' --yes": 'From CI, to whichever tenant the variables name',
  })

  defineCommand<PushFlags>(command, async (workspace, terminal, { source, decisions, yes = false }) => {
    const send = decisions ? sendDecisions : sendConfig
    await send({ ...workspace, source }, terminal, yes)
  })
}

async function sendConfig(options: PushOptions, terminal: Terminal, yes: boolean): Promise<void> {
  const pushed = await push(options, process.env, terminal, (proposal) => {
    terminal.preview({
      json: pushReport({ ...proposal, applied: false }).json,
      lines: settingLines(proposal),
    })
    return approval(terminal, yes)
  })
  terminal.succeed(pushReport(pushed))
}

async function sendDecisions(options: PushOptions, terminal: Terminal, yes: boolean): Promise<void> {
  const pushed = await pushDecisions(options, process.env, terminal, (proposal) => {
    const { json } = decisionsReport({ ...proposal, applied: false })
    terminal.preview({ json, lines: decisionLines(proposal) })
    return approval(terminal, yes)
  })
  terminal.succeed(decisionsReport(pushed))
}

async function approval(terminal: Terminal, yes: boolean): Promise<void> {
  if (yes) return
  if (!terminal.canAsk)
    throw new FusionError(
      'refused',
      'Nothing was sent, since there is no terminal to ask. To send it, add --yes.',
    )
  if (!(await terminal.confirm('Send this?'))) throw new FusionError('refused', 'Nothing was sent.')
}
