import type { Command } from 'commander'
import { finishInterruptedSave } from '../store/save-files'
import type { WorkspaceOptions } from '../workspace/workspace'
import { Terminal } from './terminal'

interface CommonFlags {
  directory: string
  config?: string
  set?: string[]
  json?: boolean
  verbose?: boolean
}

const LEFT_ALONE =
  'A command was interrupted as it saved its files, and this one has been edited since. Your edit is kept, so give that command again.'

/** Gives a command the flags that all have, and turns what it throws into a message and an exit code. */
export function defineCommand<Flags>(
  command: Command,
  act: (workspace: WorkspaceOptions, terminal: Terminal, flags: Flags) => void | Promise<void>,
): void {
  command
    .option('-C, --directory <dir>', 'the workspace', '.')
    .option('--config <file>', 'read this in place of fusion.json')
    .option(
      '--set <key=value>',
      'override a setting for this command; repeatable',
      (value, earlier?: string[]) => [...(earlier ?? []), value],
    )
    .option('--json', 'print one line of JSON, also on failure')
    .option('--verbose', 'log every call')
    .action(async () => {
      const flags = command.opts() as Flags & CommonFlags
      const terminal = new Terminal(command.name(), flags)
      // Until a command first waits, no handler could run. A signal then ends the process, which loses nothing.
      const listening = setImmediate(() => terminal.stopOnSignals())
      try {
        for (const file of finishInterruptedSave(flags.directory))
          terminal.warn({ file, message: LEFT_ALONE })
        await act(
          { directory: flags.directory, configFile: flags.config, overrides: flags.set ?? [] },
          terminal,
          flags,
        )
      } catch (error) {
        terminal.fail(error)
      } finally {
        clearImmediate(listening)
      }
    })
}
