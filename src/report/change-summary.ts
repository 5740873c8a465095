// A run's changes in words, for the log and both reports.
import { labelOf } from '../model/accounts'
import { hasValue, textIn, textOf } from '../model/attributes'
import { splitKey } from '../model/ids'
import type { Plan } from '../plan/aggregation'
import { CHANGE_KINDS, type Change, changesOf } from '../plan/changes'
import type { Person } from '../plan/person'
import { emailedAttributes } from '../plan/reviews/shown-values'
import { shorten } from '../values/text'
import { displayNameOf } from './dry-run/matching-status'

export interface ChangeGroup {
  readonly kind: Change['kind']
  readonly title: string
  readonly count: number
  /** The first few. */
  readonly lines: readonly string[]
}

const TITLES: Readonly<Record<Change['kind'], string>> = {
  created: 'People created',
  deleted: 'People deleted',
  linked: 'Accounts linked',
  unlinked: 'Accounts unlinked',
  correlated: 'Accounts correlated',
  uncorrelated: 'Accounts uncorrelated',
  disabled: 'Accounts disabled',
  issued: 'Identifiers issued',
  renewed: 'Identifiers renewed',
  value: 'Values changed',
}

const MOST_NAMED = 50
const MOST_EXAMPLES = 3
const LONGEST_VALUE = 100

export function describeChangeCounts({ changeCounts: { byKind } }: Plan): string {
  const parts = CHANGE_KINDS.filter((kind) => byKind[kind] > 0).map(
    (kind) => `${TITLES[kind]}: ${byKind[kind]}.`,
  )
  return parts.join(' ') || 'No changes.'
}

/** What is hard to undo comes first. Of the values, it shows only those that a review email may. */
export function changeGroups(plan: Plan): ChangeGroup[] {
  const { byKind, values } = plan.changeCounts
  const kinds = ['deleted', 'disabled', 'renewed', ...CHANGE_KINDS] as const
  const groups = new Map<string, ChangeGroup & { lines: string[] }>([
    ...kinds
      .filter((kind) => kind !== 'value')
      .map(
        (kind) => [kind, { kind, title: TITLES[kind], count: byKind[kind], lines: [] as string[] }] as const,
      ),
    ...values.map(
      ({ attribute, changed }) =>
        [
          `value ${attribute}`,
          { kind: 'value', title: `Values of "${attribute}" changed`, count: changed, lines: [] as string[] },
        ] as const,
    ),
  ])

  for (const change of changesOf(plan)) {
    const { lines = [] } =
      groups.get(change.kind === 'value' ? `value ${change.attribute}` : change.kind) ?? {}
    if (lines.length < ('attribute' in change && change.kind !== 'renewed' ? MOST_EXAMPLES : MOST_NAMED))
      lines.push(describe(plan, change))
  }
  return [...groups.values()].filter(({ count }) => count > 0)
}

function describe(plan: Plan, change: Change): string {
  const name = 'person' in change ? nameOf(plan, change.person) : ''
  if ('account' in change) {
    const account = plan.accounts.find(change.account)
    return [account ? labelOf(account) : labelOfGone(plan, change.account), name].filter(Boolean).join(': ')
  }
  if (!('attribute' in change)) return name

  const { kind, attribute, before, after } = change
  const who = kind === 'value' ? name : `${name}, ${attribute}`
  if (!emailedAttributes(plan).includes(attribute)) return hasValue(after) ? who : `${who}: emptied`

  const shown = (value: unknown) => shorten(textOf(value, ', '), LONGEST_VALUE) || '(none)'
  return `${who}: ${shown(before)} → ${shown(after)}`
}

/** Someone new has no identity yet, and goes by the name that it will get. */
function nameOf(plan: Plan, person: Person): string {
  const name = person.identityId ? undefined : textIn(person.values, plan.snapshot.schema.displayAttribute)
  return name ?? displayNameOf(plan, person)
}

function labelOfGone({ snapshot }: Plan, reference: string): string {
  const parts = splitKey(reference)
  const source = snapshot.sources.find(({ id }) => id === parts?.sourceId)
  return parts && source ? `${parts.nativeId} [${source.name}]` : reference
}
