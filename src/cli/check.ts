import type { Command } from 'commander'
import { openWithState } from '../offline/opening'
import { counted } from '../values/counts'
import { defineCommand } from './define-command'
import { addExamples } from './examples'

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('check the config, its templates and the files, and write nothing')

  addExamples(command, {
    'fusion check': 'The workspace in this folder',
    'fusion check -C hr-trial --config next.json': 'Another config, in another workspace',
  })

  defineCommand(command, (options, terminal) => {
    const { identities, feeds, warnings } = openWithState(options, terminal).workspace
    const verdict =
      warnings.length > 0 ? `No errors, and ${counted(warnings.length, 'warning')}.` : 'No problems.'
    const read = [
      counted(identities.length, 'identity', 'identities'),
      ...feeds.map(({ name, rows }) => `${counted(rows.length, 'account')} in ${name}`),
    ]
    terminal.succeed({ json: {}, lines: [`${verdict} Read ${read.join(', ')}.`] })
  })
}
