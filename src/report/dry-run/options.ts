import { type Attributes, isTrue, readList } from '../../model/attributes'
import { errorFromProblems } from '../../model/fusion-error'
import { shorten } from '../../values/text'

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

/** Where a dry run's report goes. */
export interface Delivery {
  readonly writeToDisk: boolean
  readonly sendReportTo: readonly string[]
}

export type DryRunOptions = Record<(typeof CATEGORIES)[Category], boolean> & Delivery

export function readDryRunOptions(input: Attributes): DryRunOptions {
  const switches = [...Object.values(CATEGORIES), 'writeToDisk'].map((name) => [name, isTrue(input[name])])
  return {
    ...Object.fromEntries(switches),
    sendReportTo: readAddresses(input.sendReportTo, 'sendReportTo'),
  } as DryRunOptions
}

/** A list, or one text with commas or semicolons. */
export function readAddresses(value: unknown, key: string): string[] {
  const addresses = readList(readList(value).flatMap((text) => text.split(/[,;]/))).map((each) => each.trim())
  const wrong = addresses.find((address) => !/^[^\s@<>]+@[^\s@<>]+$/.test(address))
  if (wrong === undefined) return addresses

  const message = `"${shorten(wrong, 100)}" is no email address. Write it as in iam@example.com.`
  throw errorFromProblems('bad-input', [{ key, message }])
}

export function selectedCategories(options: DryRunOptions): Category[] {
  return (Object.keys(CATEGORIES) as Category[]).filter((category) => options[CATEGORIES[category]])
}
