import type { Command } from 'commander'

/** Ends a command's `--help` with examples: each command line, with what it is for. */
export function addExamples(command: Command, examples: Readonly<Record<string, string>>): void {
  const blocks = Object.entries(examples).map(([line, purpose]) => `  # ${purpose}\n  ${line}`)
  command.addHelpText('after', `\nExamples:\n${blocks.join('\n\n')}`)
}
