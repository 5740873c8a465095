// What granting and revoking actions does to a person.
import { isReviewerAction } from '../model/entitlements'
import { distinct } from '../values/order'
import type { Person } from './person'

export interface ActionChange {
  readonly op: 'Add' | 'Remove' | 'Set'
  /** Each is `fusion`, `correlated`, `report`, `reset` or `reviewer:<source id>`. */
  readonly actions: readonly string[]
}

/** What the changes ask for, beyond the actions that are stored. */
export interface Requested {
  readonly correlate: boolean
  readonly report: boolean
  /** ISC expects a revoked action to be gone from the reply, though nothing is uncorrelated. */
  readonly omitCorrelated: boolean
}

export function applyActionChanges(person: Person, changes: readonly ActionChange[]): Requested {
  for (const change of changes) person.actions = actionsAfter(person.actions, change)

  const lastOnCorrelated = changes.filter(({ actions }) => actions.includes('correlated')).at(-1)
  return {
    correlate: grants(changes, 'correlated'),
    report: grants(changes, 'report'),
    omitCorrelated: lastOnCorrelated?.op === 'Remove',
  }
}

export function grants(changes: readonly ActionChange[], action: string): boolean {
  return changes.some(({ op, actions }) => op !== 'Remove' && actions.includes(action))
}

function actionsAfter(held: readonly string[], { op, actions }: ActionChange): string[] {
  if (op === 'Remove') return held.filter((action) => !actions.includes(action))

  const kept = op === 'Set' ? held.filter((action) => !isStoredAction(action)) : held
  return distinct([...kept, ...actions.filter(isStoredAction)])
}

export function isStoredAction(action: string): boolean {
  return action === 'fusion' || isReviewerAction(action)
}
