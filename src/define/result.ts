import type { Evaluation } from '../expression/expression'

/** What a definition gave one person. `why` completes "… has no value: ". */
export type Result =
  | { kind: 'value'; value: string }
  | { kind: 'blank' }
  | { kind: 'unresolved'; why: string }
  | { kind: 'error'; why: string }

export function failureOf(evaluation: Exclude<Evaluation, { kind: 'text' }>): Result {
  if (evaluation.kind === 'error')
    return { kind: 'error', why: `its template failed, as ${evaluation.message}` }

  const { reference } = evaluation
  return { kind: 'unresolved', why: `${reference} is empty or unknown${optionalFormOf(reference)}` }
}

function optionalFormOf(reference: string): string {
  if (reference.startsWith('$')) return `. If that part is optional, write $!${reference.slice(1)}`
  if (reference.startsWith('{')) return '. If that part is optional, end its slot with | DEFAULT, ""'
  return ''
}
