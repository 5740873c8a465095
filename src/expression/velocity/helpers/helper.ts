import type { Described } from '../../described'
import type { Render } from '../render'

export type Call = (args: unknown[], render: Render) => unknown

/** Its example is the text between the brackets. */
export interface HelperFunction extends Described<string> {
  readonly call: Call
}

interface Extras {
  readonly constants?: ReadonlyMap<string, number>
  /** For a helper that is called itself, as `$MD5(text)` is. Not called, its name is free for an attribute. */
  readonly itself?: HelperFunction
  /** The same helper, for a call that is about a date of birth. */
  readonly forBirthDates?: Helper
}

/** A set of functions and constants, such as `$Math`. A template can call them, but never hold one. */
export class Helper {
  readonly functions: ReadonlyMap<string, HelperFunction>

  constructor(
    functions: Record<string, HelperFunction>,
    readonly extras: Extras = {},
  ) {
    this.functions = new Map(Object.entries(functions))
  }
}

/** A function of text and an optional text setting, which gives `otherwise` for what it cannot read. */
export function onText(
  read: (text: string, option: string | undefined, now: number) => unknown,
  otherwise?: string,
): Call {
  return ([text, option], { budget, now }) => {
    if (typeof text !== 'string') return otherwise
    budget.allowLength(text.length)
    return read(text, typeof option === 'string' ? option : undefined, now) ?? otherwise
  }
}
