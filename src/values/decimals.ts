const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/
const MOST_EXACT_DIGITS = 15

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text)
}

/** Below, at or above zero. Exact at any length, since long ids differ only in digits that a float drops. */
export function compareDecimals(a: string, b: string): number {
  if (Math.max(a.length, b.length) <= MOST_EXACT_DIGITS) return Number(a) - Number(b)

  const places = Math.max(a.length, b.length)
  return Number(scaled(a, places) - scaled(b, places))
}

function scaled(decimal: string, places: number): bigint {
  const [whole = '', fraction = ''] = decimal.split('.')
  return BigInt(whole + fraction.padEnd(places, '0'))
}
