import { CommanderError } from 'commander'
import { FusionError } from '../model/fusion-error'
import { didYouMean } from '../values/nearest'
import { createProgram } from './program'
import { Terminal } from './terminal'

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
