// Narrows a list of accounts, on either page.

export interface Facet<Row> {
  readonly name: string
  /** The choices that a row belongs to. */
  readonly choicesOf: (row: Row) => readonly string[]
}

export interface Filtering<Row> {
  readonly facets: readonly Facet<Row>[]
  readonly scoreOf: (row: Row) => number | null
  readonly textsOf: (row: Row) => readonly (string | null)[]
}

/** As the controls hold it: blank for any. */
export interface Filter {
  readonly search: string
  readonly least: string
  readonly most: string
  /** By the facet's name. */
  readonly chosen: Readonly<Record<string, string>>
}

export const NO_FILTER: Filter = { search: '', least: '', most: '', chosen: {} }

const searchTexts = new WeakMap<object, string>()

export function isFiltered({ search, least, most, chosen }: Filter): boolean {
  return [search, least, most, ...Object.values(chosen)].some(Boolean)
}

export function applyFilter<Row extends object>(
  rows: readonly Row[],
  filter: Filter,
  { facets, scoreOf, textsOf }: Filtering<Row>,
): readonly Row[] {
  const tests: ((row: Row) => boolean)[] = []

  for (const { name, choicesOf } of facets) {
    const choice = filter.chosen[name]
    if (choice) tests.push((row) => choicesOf(row).includes(choice))
  }
  if (filter.least) tests.push((row) => (scoreOf(row) ?? -Infinity) >= Number(filter.least))
  if (filter.most) tests.push((row) => (scoreOf(row) ?? Infinity) <= Number(filter.most))

  const searchTextOf = (row: Row) => {
    const text = searchTexts.get(row) ?? plain(textsOf(row).join('\n'))
    searchTexts.set(row, text)
    return text
  }
  for (const word of plain(filter.search).split(/\s+/).filter(Boolean))
    tests.push((row) => searchTextOf(row).includes(word))

  return tests.length > 0 ? rows.filter((row) => tests.every((test) => test(row))) : rows
}

export function countChoices<Row>(rows: readonly Row[], { choicesOf }: Facet<Row>): Map<string, number> {
  const counts = new Map<string, number>()
  for (const row of rows) {
    for (const choice of choicesOf(row)) counts.set(choice, (counts.get(choice) ?? 0) + 1)
  }
  return counts
}

/** So that `muller` finds Müller. */
function plain(text: string): string {
  return text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '')
}
