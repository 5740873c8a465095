import { type Command, Option } from 'commander'
import { CHANGE_KINDS, type Change } from '../tasks/diff/changes'
import { type Difference, diff } from '../tasks/diff/diff'
import { counted } from '../values/counts'
import { groupBy } from '../values/order'
import { shorten } from '../values/text'
import { describeSettingChanges } from '../workspace/settings-changes'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns, oneLine, showValue } from './layout'
import type { Report } from './terminal'

interface Flags {
  base?: string
  fresh?: boolean
  stored?: boolean
  exitCode?: boolean
  all?: boolean
}

const EXAMPLES = 8
const LONGEST_SETTING = 160

const HEADINGS: Record<Change['kind'], string> = {
  linked: 'Linked to a person',
  split: 'Split from their person',
  moved: 'Moved to another person',
  created: 'Created',
  review: 'Reviews raised, changed or gone',
  dropped: 'Dropped',
  renamed: 'Renamed',
  value: 'Changed',
}

export function addDiffCommand(program: Command): void {
  const command = program
    .command('diff')
    .description('show who a change of config would link, split, rename or drop, and save nothing')
    .argument('[file]', 'the config to try (default: the current one)')
    .option('--base <file>', "the config to compare with (default: the last run's)")
    .option('--fresh', 'compare two first loads, since a run never scores a link again')
    .addOption(
      new Option('--stored', 'compare with the accounts as they stand, such as after pull').conflicts([
        'base',
        'fresh',
      ]),
    )
    .option('--exit-code', 'exit with 3 if anybody would be affected')
    .option('--all', 'list every change, not the first few of each kind')

  addExamples(command, {
    'fusion diff': 'What your edits to fusion.json would do',
    'fusion diff tuned.json --base fusion.json --fresh': 'Two configs, each on a first load',
    'fusion diff --stored --exit-code': 'Fail if the next run would change anybody',
  })

  defineCommand<Flags>(command, async (workspace, terminal, flags) => {
    const { base, fresh, stored, exitCode } = flags
    const difference = await diff({ ...workspace, file: command.args[0], base, fresh, stored }, terminal)
    terminal.succeed(diffReport(difference, flags))
    if (exitCode && difference.changes.length > 0) process.exitCode = 3
  })
}

export function diffReport(difference: Difference, { fresh, stored, all }: Flags): Report {
  const { baseName, proposedName, settings, changes, keptLinks } = difference
  const byKind = groupBy(changes, ({ kind }) => kind)
  const counts = Object.fromEntries(CHANGE_KINDS.map((kind) => [kind, byKind.get(kind)?.length ?? 0]))

  const listed = all ? changes : changes.filter(({ followsLink }) => !followsLink)
  const unlisted = changes.length - listed.length
  const groups = [...groupBy(listed, headingOf)]
  const limit = all ? Infinity : EXAMPLES
  const totals = [...byKind].map(([kind, { length }]) => `${length} ${kind}`).join(', ')
  const settingLines = describeSettingChanges(settings).map(
    (line) => `  ${oneLine(all ? line : shorten(line, LONGEST_SETTING))}`,
  )

  const lines = [
    `From ${baseName} to ${proposedName}${fresh ? ', each on a first load' : ''}.`,
    '',
    ...(settings.length > 0 ? ['Settings', ...settingLines] : ['The settings are the same.']),
    ...groups.flatMap(([heading, group]) => section(heading, group, limit)),
    ...(unlisted > 0 ? ['', `Changed values of people who gain or lose an account: ${unlisted}`] : []),
    '',
    changes.length > 0 ? `${counted(changes.length, 'change')}: ${totals}.` : 'Nobody would be affected.',
  ]
  if (unlisted > 0 || groups.some(([, group]) => group.length > limit)) lines.push('--all lists every one.')
  if (keptLinks && settings.length > 0 && !stored)
    lines.push('Links and open reviews are never scored again. To compare two first loads, add --fresh.')
  return { json: { settings, changes, counts }, lines }
}

function headingOf({ kind, attribute }: Change): string {
  return attribute === undefined ? HEADINGS[kind] : `${HEADINGS[kind]} ${oneLine(attribute)}`
}

function section(heading: string, changes: readonly Change[], limit: number): string[] {
  const rows = changes
    .slice(0, limit)
    .map(({ ref, note, before, after }) => [ref, note ?? `${showValue(before)} → ${showValue(after)}`])
  const more = changes.length - rows.length
  return [
    '',
    `${heading}: ${changes.length}`,
    ...columns(rows),
    ...(more > 0 ? [`  … and ${more} more`] : []),
  ]
}
