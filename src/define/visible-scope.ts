// For a template that makes an identifier, or what Match compares: a hidden mark must not pass for an initial.
import { SUBJECT, type Scope, type Subject } from '../expression/scope'
import { type Attributes, isRecord } from '../model/attributes'
import { type PackedRow, changedRow } from '../model/packed-row'
import { asItLooks } from '../values/characters'

export function visibleScope(scope: Scope): Scope {
  return (name) => (name === SUBJECT ? visibleSubject(scope(name) as Subject) : visible(scope(name)))
}

/** Each part is gone through only if it is read. */
function visibleSubject(subject: Subject): Subject {
  return {
    get values() {
      return visible(subject.values) as Attributes
    },
    get accounts() {
      return subject.accounts.map(visibleRow)
    },
    get identity() {
      return subject.identity && visibleRow(subject.identity)
    },
    others: subject.others,
  }
}

function visibleRow<Row extends PackedRow>(row: Row): Row {
  const attributes = visible(row.attributes) as Attributes
  return attributes === row.attributes ? row : changedRow(row, {}, attributes)
}

/** The value itself, where there is nothing to change. */
function visible(value: unknown): unknown {
  if (typeof value === 'string') return asItLooks(value)
  if (Array.isArray(value)) {
    const items = value.map(visible)
    return items.every((item, at) => item === value[at]) ? value : items
  }
  if (!isRecord(value)) return value

  let copy: Record<string, unknown> | undefined
  for (const name in value) {
    const seen = visible(value[name])
    if (seen === value[name]) continue
    // `$identity.name` is a property that a plain copy would lose.
    copy ??= Object.defineProperties({}, Object.getOwnPropertyDescriptors(value))
    copy[name] = seen
  }
  return copy ?? value
}
