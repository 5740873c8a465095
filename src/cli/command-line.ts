import { CommanderError } from 'commander'
import { FusionError } from '../model/fusion-error'
import { createProgram } from './program'
import { Terminal } from './terminal'

/** Prints, and leaves its verdict in `process.exitCode`. */
export async function runCommandLine(args: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    if (error.exitCode === 0) return

    const message =
      error.code === 'commander.help' ? 'Name a command.' : error.message.replace(/^error: /, '')
    const command = args.find((arg) => !arg.startsWith('-')) ?? ''
    new Terminal(command, { json: args.includes('--json') }).fail(new FusionError('bad-input', message))
  }
}
