/** A request that is turned away before any work. Its message is fit for the caller to read. */
export class Refusal extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 408 | 413 | 426 | 503,
    message: string,
  ) {
    super(message)
  }
}
