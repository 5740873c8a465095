import { ApiError } from '../api-error'
import type { Call } from '../routing'

export function byId(a: { id: string }, b: { id: string }): number {
  return a.id < b.id ? -1 : Number(a.id > b.id)
}

/** The rows that the request's `offset` and `limit` ask for, counted from `start`. Sets the count header. */
export function pageOf<Row>(call: Call, rows: readonly Row[], { largest = 250, start = 0 } = {}): Row[] {
  const offset = start + Number(call.query('offset') ?? 0)
  const limit = Number(call.query('limit') ?? largest)
  if (!(offset >= 0 && limit >= 0 && limit <= largest))
    throw new ApiError(400, `limit must be from 0 to ${largest}.`)

  if (call.query('count') === 'true') call.replyHeaders['x-total-count'] = String(rows.length)
  return rows.slice(offset, offset + limit)
}
