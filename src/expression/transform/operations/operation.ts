import type { Described } from '../../described'
import type { Run, Value } from '../run'
import type { Settings } from '../settings'

export interface Operation extends Described<readonly [input: string, attributes?: object]> {
  /** Runs once, when the config is read. */
  build(settings: Settings): Value
}

export type OperationTable = Readonly<Record<string, Operation>>

/** Null input gives null. */
export function onInput(
  settings: Settings,
  work: (text: string, run: Run) => string | null | undefined,
): Value {
  const input = settings.input()
  return (run) => {
    const text = input(run)
    return text === null ? null : (work(text, run) ?? null)
  }
}

export function withoutSettings(
  gives: string,
  input: string,
  work: (text: string) => string | undefined,
): Operation {
  return { takes: '', gives, example: [input], build: (settings) => onInput(settings, (text) => work(text)) }
}
