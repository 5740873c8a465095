export type NgVersion = '2.1' | '2.2'

/** What a config offers to all of its definitions. */
export interface Library {
  /** RFC 4180 text, by the table's name. */
  readonly tables: ReadonlyMap<string, string>
  /** Pipelines under a `$NAME`, and transforms under any other name. */
  readonly named: ReadonlyMap<string, string>
  /** The names on the source cards. */
  readonly sources: readonly string[]
  /** The attributes that maps and definitions make. */
  readonly attributes: readonly string[]
  readonly ngVersion: NgVersion
  /** Empty at first. An expression that `lacks` some of it is compiled again with that, before it runs. */
  readonly tenant: Partial<TenantNames>
}

/** What an expression can name that only the tenant knows. */
export interface TenantNames {
  /** Each source's name, and the ids that it goes by. */
  readonly sources: readonly { readonly name: string; readonly ids: readonly string[] }[]
  /** The JSON of each, by name. */
  readonly transforms: ReadonlyMap<string, string>
}
