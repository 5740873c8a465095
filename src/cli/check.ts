import type { Command } from 'commander'
import { plural } from '../values/text'
import { openWithState } from '../workspace/fuse'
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
      warnings.length > 0 ? `No errors, and ${plural(warnings.length, 'warning')}.` : 'No problems.'
    const read = [
      plural(identities.length, 'identity', 'identities'),
      ...feeds.map(({ name, rows }) => `${plural(rows.length, 'account')} in ${name}`),
    ]
    terminal.succeed({ json: {}, lines: [`${verdict} Read ${read.join(', ')}.`] })
  })
}
