/** Becomes a reply in the shape of ISC's errors. */
export class ApiError extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409,
    message: string,
  ) {
    super(message)
  }
}

export function found<Row>(row: Row | undefined): Row {
  if (row === undefined) throw new ApiError(404, 'There is no such object.')
  return row
}
