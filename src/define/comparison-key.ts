/** Directories treat these spellings as one value, so we do too. */
export function comparisonKey(value: string): string {
  return value
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/^(smtp|sip):/, '')
}
