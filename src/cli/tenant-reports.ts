// What `pull` and `push` print.
import type { Pulled } from '../tasks/remote/pull'
import type { SettingsPush } from '../tasks/remote/push'
import type { DecisionsPush } from '../tasks/remote/push-decisions'
import { counted } from '../values/counts'
import { type SettingChange, describeSettingChanges } from '../workspace/settings-changes'
import { columns, oneLine } from './layout'
import type { Report } from './terminal'

type Sent<Shown> = Shown & { readonly applied: boolean }

/** A change to one of these can add an attribute. */
const SCHEMA_KEYS = [
  'sources',
  'attributeMerge',
  'attributeMaps',
  'normalAttributeDefinitions',
  'uniqueAttributeDefinitions',
]

const keysOf = (changes: readonly SettingChange[]) => changes.map(({ key }) => key)

export function pullReport({ from, taken, unpushed, rows }: Pulled, configName: string): Report {
  const counts = rows && [
    ...Object.entries(rows.counts).map(([name, count]) => [name, counted(count, 'account')]),
    ['Identities', String(rows.identities)],
    ['Fusion accounts', String(rows.people)],
    ['Open reviews', String(rows.reviews)],
  ]
  const lines = [
    oneLine(`Pulled ${rows ? '' : 'the config of '}${from}.`),
    ...columns(counts ?? []),
    ...(taken.length > 0 ? [`${configName} took the tenant's changes to ${keysOf(taken).join(', ')}.`] : []),
    ...(unpushed.length > 0
      ? [`${configName} keeps your own ${keysOf(unpushed).join(', ')}, which "fusion push" sends.`]
      : []),
    ...(rows ? ['"fusion diff --stored" shows what the next aggregations would change.'] : []),
  ]
  return { json: { counts: {}, ...rows, taken: keysOf(taken), kept: keysOf(unpushed) }, lines }
}

/** Nothing is cut short: this is what the user agrees to. */
export function settingLines({ to, settings }: SettingsPush): string[] {
  return [`Changes to ${to}:`, ...describeSettingChanges(settings).map((line) => `  ${line}`), ''].map(
    oneLine,
  )
}

export function pushReport({ to, settings, applied }: Sent<SettingsPush>): Report {
  const json = { settings, applied }
  if (!applied) return { json, lines: [oneLine(`${to} already has these settings.`)] }

  const lines = [`Sent ${counted(settings.length, 'setting')}, for the next aggregation.`]
  if (keysOf(settings).some((key) => SCHEMA_KEYS.includes(key)))
    lines.push("If they add an attribute, discover the source's schema in ISC before that.")
  return { json, lines }
}

export function decisionLines({ to, links, newPeople, skipped, alreadyThere }: DecisionsPush): string[] {
  const section = (heading: string, rows: string[][]) =>
    rows.length > 0 ? [`${heading}: ${rows.length}`, ...columns(rows)] : []

  return [
    oneLine(`Answers for ${to}:`),
    ...section(
      'To correlate',
      links.map(({ ref, identity }) => [ref, `→ @${identity}`]),
    ),
    ...section(
      'New, by keepApart cards',
      newPeople.map(({ ref, keptApartFrom }) => [ref, `is not @${keptApartFrom.join(', @')}`]),
    ),
    ...section(
      'Skipped',
      skipped.map(({ ref, reason }) => [ref, reason]),
    ),
    ...(alreadyThere > 0 ? [`Already in the tenant: ${alreadyThere}`] : []),
    '',
  ]
}

export function decisionsReport(pushed: Sent<DecisionsPush>): Report {
  const { links, newPeople, skipped, alreadyThere, applied } = pushed
  const lines = applied
    ? [`Sent ${counted(links.length + newPeople.length, 'answer')}, for the next aggregation.`]
    : [...decisionLines(pushed), 'There is nothing to send.']
  return { json: { links, newPeople, skipped, alreadyThere, applied }, lines }
}
