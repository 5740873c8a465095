import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { FusionError } from '../model/fusion-error'
import { addCheckCommand } from './check'
import { addMergeCommand, addUnlinkCommand } from './corrections'
import { addDiffCommand } from './diff'
import { addRunCommands } from './run'
import { addSandboxCommand } from './sandbox'
import { addServerCommands } from './servers'
import { Terminal } from './terminal'

async function main(args: string[]): Promise<void> {
  const program = new Command('fusion')
    .description('Runs the Identity Fusion connector on CSV files, with no tenant, or as a proxy server.')
    .version(version, '--version')
    .exitOverride()
    .configureOutput({ outputError: () => {} })

  addCheckCommand(program)
  addRunCommands(program)
  addDiffCommand(program)
  addUnlinkCommand(program)
  addMergeCommand(program)
  addSandboxCommand(program)
  addServerCommands(program)

  try {
    await program.parseAsync(args, { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    if (error.exitCode === 0) return

    const message =
      error.code === 'commander.help' ? 'Name a command.' : error.message.replace(/^error: /, '')
    const command = args.find((arg) => !arg.startsWith('-')) ?? ''
    new Terminal(command, { json: args.includes('--json') }).fail(new FusionError('bad-input', message))
  }
}

// A reader such as `head` may leave before we have finished.
process.stdout.on('error', () => {})

void main(process.argv.slice(2))
