/** What a config offers to all of its definitions. */
export interface Library {
  /** RFC 4180 text, by the table's name. */
  readonly tables: ReadonlyMap<string, string>
  /** Pipelines under a `$NAME`, and transforms under any other name. */
  readonly named: ReadonlyMap<string, string>
}
