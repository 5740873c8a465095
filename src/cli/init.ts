import { resolve } from 'node:path'
import type { Command } from 'commander'
import { type Initialized, init } from '../tasks/init/init'
import type { Guess } from '../tasks/init/starting-config'
import { counted } from '../values/counts'
import { groupBy } from '../values/order'
import type { WorkspaceOptions } from '../workspace/workspace'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns, oneLine, shellWord } from './layout'

interface Flags {
  identities?: string
  sheet?: string
  encoding?: string
  force?: boolean
}

const ENTRY_ROLES: Readonly<Record<string, string>> = {
  id: 'the id',
  name: 'the name',
  identity: 'the identity',
  other: 'not compared',
}

export function addInitCommand(program: Command): void {
  const command = program
    .command('init')
    .description('look at your files, and write a config for them')
    .argument('<[name=]file...>', "a source's accounts; the most trusted source comes first")
    .option('--identities <file>', 'the people whom ISC knows already')
    .option('--encoding <name>', 'the code page of files that are not Unicode, such as windows-1250')
    .option('--sheet <name>', 'the sheet to read, in a workbook that has several')
    .option('--force', 'replace the config, if there is one')

  addExamples(command, {
    'fusion init hr.csv students.csv': 'Two sources, named hr and students',
    'fusion init HR=export.xlsx --identities people.csv -C trial':
      'Match them with known people, in a new folder',
  })

  defineCommand<Flags>(command, (workspace, terminal, { identities, sheet, encoding, force }) => {
    const initialized = init(
      { ...workspace, sources: command.args, identities, sheet, encoding, force },
      terminal,
    )
    terminal.succeed({ json: { guesses: initialized.guesses }, lines: initLines(initialized, workspace) })
  })
}

export function initLines(
  { file, files, guesses, compared }: Initialized,
  workspace: WorkspaceOptions,
): string[] {
  const sections = [...groupBy(guesses, (guess) => guess.file)].flatMap(([name, ofFile]) => {
    const { source, rows = 0 } = files.get(name) ?? {}
    const content = source
      ? `the source ${source}, with ${counted(rows, 'account')}`
      : counted(rows, 'identity', 'identities')
    return ['', oneLine(`${name}: ${content}`), ...columns(ofFile.map(guessRow))]
  })

  const flags = [
    ...(resolve(workspace.directory) === resolve() ? [] : ['-C', workspace.directory]),
    ...(workspace.configFile ? ['--config', workspace.configFile] : []),
  ]
  return [
    oneLine(`Wrote ${file.shown}, on these guesses. Mend any that is wrong there.`),
    ...sections,
    '',
    ...(compared.length > 0 ? ['Every match goes to review, until you turn on matchAutoLink.'] : []),
    'An account that matches nobody becomes a new person. For a source that should create nobody,',
    'such as a directory, set its sourceType to "orphan".',
    '',
    `Next: ${['fusion', 'dryrun', ...flags].map(shellWord).join(' ')}`,
  ]
}

function guessRow({ column, role, attribute, why }: Guess): string[] {
  const compared = attribute === column ? 'compared' : `compared as ${attribute}`
  return [column, attribute === undefined ? (ENTRY_ROLES[role] ?? role) : compared, why]
}
