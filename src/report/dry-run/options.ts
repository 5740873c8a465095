import { type Attributes, isTrue, readList } from '../../model/attributes'

/** Each category of row, with the option that selects it, in the order that rows list them. */
export const CATEGORIES = {
  nonMatched: 'includeNonMatched',
  matched: 'includeMatched',
  exact: 'includeExact',
  deferred: 'includeDeferred',
  review: 'includeReview',
  decisions: 'includeDecisions',
  'existing-fusion': 'includeExisting',
} as const

export type Category = keyof typeof CATEGORIES

export type DryRunOptions = Record<(typeof CATEGORIES)[Category] | 'writeToDisk', boolean> & {
  sendReportTo: string[]
}

export function readDryRunOptions(input: Attributes): DryRunOptions {
  const switches = [...Object.values(CATEGORIES), 'writeToDisk'].map((name) => [name, isTrue(input[name])])
  return { ...Object.fromEntries(switches), sendReportTo: readList(input.sendReportTo) } as DryRunOptions
}

export function selectedCategories(options: DryRunOptions): Category[] {
  return (Object.keys(CATEGORIES) as Category[]).filter((category) => options[CATEGORIES[category]])
}
