// What one reviewer's instance of a form says.
import { isTrue, readList, textIn } from '../model/attributes'
import type { FormInstance, StoredForm } from '../model/forms'
import type { IdentityId } from '../model/ids'

export interface Decision {
  /** The chosen identity. Absent for "new identity", or "no match". */
  readonly linkTo: IdentityId | undefined
  readonly by: IdentityId | undefined
  readonly at: number
  readonly comment: string | undefined
}

export type Answer =
  | { kind: 'pending' }
  | { kind: 'decided'; decision: Decision }
  /** `fault` is set if the reviewer did answer, but not in a way that we can act on. */
  | { kind: 'closed'; fault?: string }

const ANSWERED_STATES = ['SUBMITTED', 'COMPLETED']

export function readAnswer(instance: FormInstance): Answer {
  if (instance.state === 'CANCELLED') return { kind: 'closed' }

  const isNew = isTrue(instance.answer.newIdentity)
  const linkTo = isNew ? undefined : (readList(instance.answer.identities)[0] as IdentityId | undefined)
  const hasChoice = isNew || linkTo !== undefined

  // ISC also uses IN_PROGRESS for a submission that failed validation.
  const isAnswered =
    ANSWERED_STATES.includes(instance.state) ||
    (instance.state === 'IN_PROGRESS' && hasChoice && !instance.hasErrors)
  if (!isAnswered) return { kind: 'pending' }
  if (!hasChoice) return { kind: 'closed', fault: 'chooses neither an identity nor "new identity"' }

  const offered = candidatesOn(instance)
  if (linkTo && offered.length > 0 && !offered.includes(linkTo)) {
    return { kind: 'closed', fault: 'chooses an identity that the form did not offer' }
  }

  const comment = textIn(instance.answer, 'comments')
  return { kind: 'decided', decision: { linkTo, by: instance.recipient, at: instance.modified, comment } }
}

export function candidatesOn({ input }: Pick<FormInstance, 'input'>): IdentityId[] {
  return idsIn(input, 'candidates')
}

/** Whom earlier forms about the account offered in vain. */
export function ruledOutOn({ input }: Pick<FormInstance, 'input'>): IdentityId[] {
  return idsIn(input, 'ruledOut')
}

function idsIn(input: FormInstance['input'], name: string): IdentityId[] {
  return readList(textIn(input, name)?.split(',')).map((id) => id.trim() as IdentityId)
}

/** The input of a definition that keeps a "no match". It has no other record, and ISC may drop its instance. */
export const NO_MATCH_INPUT = 'noMatch'

export function noMatchRecord({ by = '' as IdentityId, at }: Decision): string {
  return `${new Date(at).toISOString()} ${by}`
}

/** Gives the form an answered instance in place of the one that is gone. */
export function withKeptNoMatch(form: StoredForm): StoredForm {
  const [time, by] = textIn(form.input, NO_MATCH_INPUT)?.split(' ') ?? []
  if (!time || form.instances.some((instance) => readAnswer(instance).kind === 'decided')) return form

  const kept: FormInstance = {
    id: form.id,
    state: 'COMPLETED',
    url: '',
    recipient: (by || undefined) as IdentityId | undefined,
    createdBy: undefined,
    modified: Date.parse(time),
    input: form.input,
    answer: { newIdentity: true },
    hasErrors: false,
  }
  return { ...form, instances: [...form.instances, kept] }
}
