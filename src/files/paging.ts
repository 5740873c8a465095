// How APIs say that a reply is one page of several. Taken for the whole list, it would drop everyone else.
import { isRecord, textOf } from '../model/attributes'

/** Each is tried on a member's dotted name, in lower case with no punctuation. */
const HAS_MORE =
  /(?:hasmore|hasnext(?:page)?|more(?:results|records|data|items)?(?:available)?|truncated|incomplete(?:results|search)?)$/
const IS_LAST = /(?:^done|^last|islast(?:page)?|lastpage|endofstream)$/
const LINK =
  /next|prev(?:ious)?(?:link|page|url|cursor|href)?$|continuation|(?:skip|page)token|(?:cursor|after|marker)$/
const TOTAL =
  /(?:total|^(?:odata|meta|metadata)?count|numfound|resultsize(?:estimate)?)(?:value|count|results?|size|items|elements|records?|entries|rows|hits|users)?(?:count)?$/
const PAGES =
  /(?:totalpages|pagecount|numpages|lastpage|^pages|^page|(?:current|meta|pagination|paging)pages?|pagenumber|startindex)$/
const SKIPPED = /(?<!utc|zone)(?:offset|skip|startat)$/

type Member = readonly [name: string, value: unknown]

export function isOfLinks(name: string): boolean {
  return /(?:^|[._])links$/i.test(name)
}

/** The name of the member that shows it. `members` are all that stands beside the rows. */
export function signOfOtherPages(members: readonly Member[], rowCount: number): string | undefined {
  const find = (pattern: RegExp, test: (value: unknown) => boolean) =>
    members.find(
      ([name, value]) => pattern.test(name.toLowerCase().replace(/[^a-z]/g, '')) && test(value),
    )?.[0]
  const is = (truth: boolean) => (value: unknown) => String(value) === String(truth)
  const isAbove = (count: number) => (value: unknown) => typeof value === 'string' && Number(value) > count

  const counted =
    find(HAS_MORE, is(true)) ??
    find(IS_LAST, is(false)) ??
    find(TOTAL, isAbove(rowCount)) ??
    find(PAGES, isAbove(1)) ??
    find(SKIPPED, (value) => isAbove(0)(value) && Number(value) !== rowCount)
  // Some give a cursor with the last page too.
  const isWhole = find(HAS_MORE, is(false)) ?? find(IS_LAST, is(true))
  if (counted || isWhole) return counted

  const isNext = (link: unknown) =>
    isRecord(link) && ['next', 'prev', 'previous'].includes(textOf(link.rel ?? link.relation))
  return (
    find(LINK, (value) => typeof value === 'string' && !['', '0', '-1', 'false'].includes(value)) ??
    members.find(([name, value]) => isOfLinks(name) && Array.isArray(value) && value.some(isNext))?.[0]
  )
}
