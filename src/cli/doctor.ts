import type { Command } from 'commander'
import { BUILD } from '../model/build'
import { FusionError } from '../model/fusion-error'
import type { Diagnosis } from '../tasks/remote/diagnosis'
import { doctor } from '../tasks/remote/doctor'
import type { Answering } from '../tasks/remote/doctor-trial'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns } from './layout'
import { VARIABLES_HELP } from './tenant'
import type { Terminal } from './terminal'

const EXIT_IF_ANY_FAILS = 3
const QUESTION = "Raise one made-up review and send one email to the token's owner, and then remove them?"

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description('try on a tenant each thing that the connector assumes of ISC')
    .option('--source <name>', 'the Fusion source (default: the only one)')
    .option('--write', 'also try a review and an email, after asking')
    .option('--yes', 'do not ask, and answer the review through the API')
    .addHelpText('after', VARIABLES_HELP)

  addExamples(command, {
    'fusion doctor': 'Only read',
    'fusion doctor --write': 'See a review form with your own eyes',
    'fusion doctor --json': 'For a bug report: it has no name, value or secret',
  })

  defineCommand<{ source?: string; write?: boolean; yes?: boolean }>(
    command,
    async (_, terminal, { source, write, yes }) => {
      const diagnoses = await doctor(
        { source, write: write ? () => approval(terminal, yes) : undefined },
        process.env,
        terminal,
      )
      const checks = diagnoses.map(({ check, status, says }) => ({ check, status, says }))

      terminal.succeed({ json: { build: BUILD, node: process.version, checks }, lines: linesOf(diagnoses) })
      if (diagnoses.some(({ status }) => status === 'fails')) process.exitCode = EXIT_IF_ANY_FAILS
    },
  )
}

async function approval(terminal: Terminal, yes = false): Promise<Answering> {
  const { signal } = terminal
  if (yes) return { signal }
  if (!terminal.canAsk)
    throw new FusionError(
      'refused',
      'Nothing was written, since there is no terminal to ask. To go on, add --yes.',
    )
  if (!(await terminal.confirm(QUESTION))) throw new FusionError('refused', 'Nothing was written.')

  const invite = (url: string) =>
    terminal.preview({
      json: {},
      lines: [`Open ${url} as the token's owner, choose yourself, and submit. This waits ten minutes.`],
    })
  return { signal, invite }
}

function linesOf(diagnoses: readonly Diagnosis[]): string[] {
  const count = (status: Diagnosis['status']) => diagnoses.filter((each) => each.status === status).length
  const rows = diagnoses.map(({ check, status, says, detail }) => [
    status === 'fails' ? 'FAILS' : status,
    check,
    detail ? `${says} (${detail})` : says,
  ])
  return [
    BUILD,
    ...columns(rows),
    `Holds: ${count('holds')}. Fails: ${count('fails')}. Not tried: ${count('not tried')}.`,
  ]
}
