// Reads the input of the commands about one account. All of it is checked before anything is changed.
import { type Attributes, isRecord, readList, textIn, textOf } from '../model/attributes'
import { ACTIONS, REVIEWER_PREFIX, reviewerAction } from '../model/entitlements'
import { FusionError } from '../model/fusion-error'
import type { ActionChange } from '../plan/actions'

const OPERATIONS = ['Add', 'Remove', 'Set'] as const

export function accountKeyIn(input: Attributes): string | undefined {
  return textIn(input, 'identity') ?? textIn(recordIn(recordIn(input, 'key'), 'simple'), 'id')
}

export function readAccountKey(input: Attributes): string {
  return accountKeyIn(input) ?? refuse('The input names no account. Give its id as "identity".')
}

export function identityNameIn(input: Attributes, displayAttribute?: string): string | undefined {
  const attributes = recordIn(input, 'attributes')
  const nameAttribute = displayAttribute ?? textIn(recordIn(input, 'schema'), 'displayAttribute') ?? 'name'
  return textIn(attributes, nameAttribute) ?? textIn(attributes, 'name') ?? textIn(input, 'identity')
}

export function readIdentityName(input: Attributes, displayAttribute: string): string {
  return (
    identityNameIn(input, displayAttribute) ??
    refuse(
      `The input names no identity. Have the source's create policy set "${displayAttribute}" to the identity's name.`,
    )
  )
}

export function readRequestedActions(input: Attributes): ActionChange[] {
  return [{ op: 'Add', actions: readList(recordIn(input, 'attributes').actions).map(readAction) }]
}

export function readChanges({ changes }: Attributes): ActionChange[] {
  if (!Array.isArray(changes)) refuse('The input has no list of "changes".')
  if (changes.length === 0) refuse('The list of "changes" is empty. At least one change is needed.')
  return changes.map((change) => readChange(isRecord(change) ? change : {}))
}

function readChange({ op: asked, attribute, value }: Attributes): ActionChange {
  if (attribute !== 'actions')
    refuse(`"${textOf(attribute)}" cannot be changed. Only "actions" can: Map and Define make the rest.`)

  const op =
    OPERATIONS.find((each) => each === asked) ??
    refuse(`"${textOf(asked)}" is no operation. Use Add, Remove or Set.`)

  const actions = readList(value).map(readAction)
  if (actions.length === 0 && op !== 'Set') refuse(`The change "${op}" names no action.`)
  return { op, actions }
}

function readAction(value: string): string {
  const [kind = '', ...rest] = value.trim().split(':')
  if (kind === 'correlate') return 'correlated'
  if (ACTIONS.some(({ id }) => id === kind)) return kind

  if (`${kind}:` !== REVIEWER_PREFIX)
    refuse(
      `"${value}" is no action. The actions are fusion, correlated, report, reset and reviewer:<source id>.`,
    )

  const sourceId = rest.join(':').trim()
  if (!sourceId) refuse(`The action "${value}" names no source. Write it as reviewer:<source id>.`)
  return reviewerAction(sourceId)
}

function recordIn(input: Attributes, name: string): Attributes {
  return isRecord(input[name]) ? input[name] : {}
}

function refuse(message: string): never {
  throw new FusionError('bad-input', message)
}
