import type { Context } from 'hono'
import { ApiError } from '../api-error'

export function byId(a: { id: string }, b: { id: string }): number {
  return a.id < b.id ? -1 : Number(a.id > b.id)
}

/** The rows that the request's `offset` and `limit` ask for, counted from `start`. Sets the count header. */
export function pageOf<Row>(
  context: Context,
  rows: readonly Row[],
  { largest = 250, start = 0 } = {},
): Row[] {
  const offset = start + Number(context.req.query('offset') ?? 0)
  const limit = Number(context.req.query('limit') ?? largest)
  if (!(offset >= 0 && limit >= 0 && limit <= largest))
    throw new ApiError(400, `limit must be from 0 to ${largest}.`)

  if (context.req.query('count') === 'true') context.header('X-Total-Count', String(rows.length))
  return rows.slice(offset, offset + limit)
}
