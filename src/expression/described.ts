/** What docs/functions.md says of a function. The page works out each example's result by running it. */
export interface Described<Example> {
  /** Its arguments or attributes. Those in square brackets are optional. */
  readonly takes: string
  readonly gives: string
  readonly example?: Example
}
