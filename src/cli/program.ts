import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { FusionError } from '../model/fusion-error'
import { didYouMean } from '../values/nearest'
import { addCheckCommand } from './check'
import { addMergeCommand, addUnlinkCommand } from './corrections'
import { addDiffCommand } from './diff'
import { addDoctorCommand } from './doctor'
import { addDuplicatesCommand } from './duplicates'
import { addEvalCommand } from './eval'
import { addExamples } from './examples'
import { addExplainCommand } from './explain'
import { addInitCommand } from './init'
import { addReviewCommand } from './review'
import { addRunCommands } from './run'
import { addSandboxCommand } from './sandbox'
import { addSchemaCommand } from './schema'
import { addServerCommands } from './servers'
import { addPullCommand, addPushCommand } from './tenant'
import { Terminal } from './terminal'
import { addTuneCommand } from './tune'

export function createProgram(): Command {
  const program = new Command('fusion')
    .description('Runs the Identity Fusion connector on CSV files, with no tenant, or as a proxy server.')
    .version(version, '--version')
    .exitOverride()
    .configureOutput({ outputError: () => {} })

  addInitCommand(program)
  addCheckCommand(program)
  addRunCommands(program)
  addReviewCommand(program)
  addExplainCommand(program)
  addEvalCommand(program)
  addDiffCommand(program)
  addTuneCommand(program)
  addDuplicatesCommand(program)
  addUnlinkCommand(program)
  addMergeCommand(program)
  addDoctorCommand(program)
  addPullCommand(program)
  addPushCommand(program)
  addSchemaCommand(program)
  addSandboxCommand(program)
  addServerCommands(program)

  addExamples(program, {
    'fusion init hr.csv --identities people.csv': 'Write a config for your own files',
    'fusion dryrun -C examples/company': 'See what the sample config would do',
    'fusion help diff': "A command's flags and examples",
  })
  return program
}

const FLAGS_WITH_A_VALUE = ['-C', '--directory', '--config', '--set']

/** Prints, and leaves its verdict in `process.exitCode`. */
export async function runCommandLine(typed: string[]): Promise<void> {
  const args = withCommandFirst(typed)
  try {
    await createProgram().parseAsync(args, { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    if (error.exitCode === 0) return

    const [command = '', topic] = args[0]?.startsWith('-') ? [] : args
    const message =
      error.code === 'commander.help' ? whyNoCommand(topic) : error.message.replace(/^error: /, '')
    new Terminal(command, { json: args.includes('--json') }).fail(new FusionError('bad-input', message))
  }
}

/** As with git, `fusion -C trial run` is `fusion run -C trial`. */
function withCommandFirst(args: string[]): string[] {
  const at = args.findIndex(
    (arg, index) => !arg.startsWith('-') && !FLAGS_WITH_A_VALUE.includes(args[index - 1] ?? ''),
  )
  return at > 0 ? [...args.slice(at, at + 1), ...args.slice(0, at), ...args.slice(at + 1)] : args
}

/** `topic` is what followed `fusion help`. */
function whyNoCommand(topic: string | undefined): string {
  if (topic === undefined) return 'Name a command.'

  const names = createProgram().commands.map((command) => command.name())
  return `There is no command "${topic}".${didYouMean(topic, names)}`
}
