// Reads a list whole, or fails. ISC offers no snapshot: a row that is deleted during the read moves the later
// ones up, and hides one. So each page starts with the last row of the one before, and a shift shows.
import pMap from 'p-map'
import { isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'

export interface Row {
  id: string
}

export interface Page<Item> {
  rows: Item[]
  /** From `X-Total-Count`, where ISC offers it and it was asked for. */
  total: number | undefined
}

export interface Listing<Item extends Row, Kept> {
  /** For messages, such as `the accounts of "HR"`. */
  what: string
  pageSize: number
  pagesAtOnce?: number
  /** For a list that cannot be counted. */
  mostPages?: number
  fetch(page: { offset: number; limit: number; count: boolean }): Promise<Page<Item>>
  /** Slims each page as it arrives. */
  keep(rows: Item[]): Kept[]
  onProgress?: (read: number, total: number) => void
}

const TRIES = 3

/** `read` gives nothing if the list changed under it. */
export async function untilWhole<Kept>(
  what: string,
  read: () => Promise<Kept[] | undefined>,
): Promise<Kept[]> {
  for (let tries = 0; tries < TRIES; tries++) {
    const rows = await read()
    if (rows) return rows
  }
  throw new FusionError(
    'incomplete-read',
    `Could not read all of ${what}: in ${TRIES} tries, ISC's pages did not add up. ` +
      'If an aggregation or a refresh is changing them, run again once it has ended.',
  )
}

export function readAll<Item extends Row, Kept>(listing: Listing<Item, Kept>): Promise<Kept[]> {
  return untilWhole(listing.what, () => tryToReadAll(listing))
}

export function pageFrom<Item extends Row>(what: string, rows: unknown, totalHeader: unknown): Page<Item> {
  // A gateway's error page can come with status 200. It must not pass for an empty list.
  if (!Array.isArray(rows) || !rows.every((row) => isRecord(row) && typeof row.id === 'string')) {
    throw new FusionError(
      'incomplete-read',
      `ISC's reply about ${what} is no list. Check baseurl, and run again.`,
    )
  }
  const total = typeof totalHeader === 'string' && /^\d+$/.test(totalHeader) ? Number(totalHeader) : undefined
  return { rows: rows as Item[], total }
}

interface ReadPage<Kept> {
  firstId: string | undefined
  lastId: string | undefined
  isFull: boolean
  kept: Kept[]
}

/** Nothing if the list changed under it, or is longer than `mostPages`. */
export async function tryToReadAll<Item extends Row, Kept>(
  listing: Listing<Item, Kept>,
): Promise<Kept[] | undefined> {
  const limit = Math.max(2, listing.pageSize)
  const stride = limit - 1
  const pages: ReadPage<Kept>[] = []
  const ids = new Set<string>()
  let total: number | undefined
  let rowsRead = 0

  async function readPage(index: number): Promise<void> {
    const { rows, total: counted } = await listing.fetch({
      offset: index * stride,
      limit,
      count: index === 0,
    })
    if (index === 0) total = counted

    const fresh = index === 0 ? rows : rows.slice(1)
    for (const { id } of fresh) ids.add(id)
    rowsRead += fresh.length
    pages[index] = {
      firstId: rows[0]?.id,
      lastId: rows.at(-1)?.id,
      isFull: rows.length >= limit,
      kept: listing.keep(fresh),
    }
    listing.onProgress?.(ids.size, total ?? ids.size)
  }

  await readPage(0)
  if (total === undefined) {
    while (pages.at(-1)?.isFull && ids.size === rowsRead && pages.length < (listing.mostPages ?? Infinity))
      await readPage(pages.length)
  } else {
    // One more than the rows need if they fill the last page: only a short page proves that none was pushed out.
    const laterPages = Array.from({ length: Math.ceil(total / stride) - 1 }, (_, index) => index + 1)
    await pMap(laterPages, readPage, { concurrency: listing.pagesAtOnce ?? 1 })
  }

  const pagesJoin = pages.every((page, index) => index === 0 || page.firstId === pages[index - 1]?.lastId)
  const isWhole =
    pagesJoin && !pages.at(-1)?.isFull && ids.size === rowsRead && ids.size === (total ?? ids.size)
  return isWhole ? pages.flatMap(({ kept }) => kept) : undefined
}
