import { webUrlOf } from '../src/config/remote-checks'

const HOST_AND_PORT = /^([a-z\d.-]+|\[[a-f\d:]+\])(:\d+)?$/

/** The tenants that the server may call. An entry with no port allows any. */
export class AllowList {
  private readonly entries: readonly string[]

  constructor(commaSeparated: string) {
    this.entries = commaSeparated
      .split(',')
      .map((entry) => entry.trim().toLowerCase())
      .filter(Boolean)

    if (this.entries.length === 0 || !this.entries.every((entry) => HOST_AND_PORT.test(entry))) {
      throw new Error(
        'It must list host names, such as acme.api.identitynow.com, with commas between them, and no scheme, path or wildcard.',
      )
    }
  }

  /** The URL is parsed as the connector will parse it, so that no spelling means one host here and another there. */
  allows(baseurl: unknown): boolean {
    const url = webUrlOf(baseurl)
    if (!url) return false

    const port = url.port || (url.protocol === 'https:' ? '443' : '80')
    return this.entries.includes(url.hostname) || this.entries.includes(`${url.hostname}:${port}`)
  }
}
