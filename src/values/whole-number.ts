import { fail } from './value-error'

/** Gives a reader of a whole number, which may have a sign. */
export function wholeNumber(least = -Infinity, most = Infinity): (text: string) => number {
  let wanted = 'a whole number'
  if (Number.isFinite(least))
    wanted += Number.isFinite(most) ? ` from ${least} to ${most}` : ` of ${least} or more`

  return (text) => {
    const number = /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : NaN
    return Number.isSafeInteger(number) && number >= least && number <= most
      ? number
      : fail(`${wanted} is needed`)
  }
}
