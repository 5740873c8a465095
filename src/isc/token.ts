import type { Config } from '../config/config'
import { isRecord, textIn } from '../model/attributes'
import type { Secrets } from '../model/secrets'
import { IscError } from './isc-error'
import type { Transport } from './transport'

export interface Token {
  value: string
  expiresAt: number
  renewAt: number
  /** Absent where ISC does not say. */
  scopes: string[] | undefined
  identityId: string | undefined
}

/** Leaves time for a call that is sent just before the renewal. */
const SHARE_OF_LIFETIME_USED = 0.9

/** The access token. Calls that need a new one at the same moment share one request. */
export class TokenSource {
  private token: Token | undefined
  private request: Promise<Token> | undefined

  constructor(
    private readonly config: Config,
    private readonly transport: Transport,
    private readonly secrets: Secrets,
  ) {}

  async get(): Promise<string> {
    return (await this.lastingUntil(Date.now())).value
  }

  /** The current token if it is still good at that time, or else a new one, which may not be either. */
  async lastingUntil(time: number): Promise<Token> {
    if (this.token && time < this.token.renewAt) return this.token

    this.request ??= this.fetch().finally(() => (this.request = undefined))
    this.token = await this.request
    return this.token
  }

  /** Another call may have renewed it already, so this takes the value that was refused. */
  discard(refused: string): void {
    if (this.token?.value === refused) this.token = undefined
  }

  private async fetch(): Promise<Token> {
    const { clientId, clientSecret } = this.config
    const data = new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: clientId.trim(),
      client_secret: clientSecret.trim(),
    })

    const { body } = await this.transport.send({ method: 'POST', url: '/oauth/token', data })
    if (!isRecord(body) || typeof body.access_token !== 'string') {
      throw new IscError(
        "The token request was answered with no token. Check that baseurl is your tenant's API URL.",
        200,
      )
    }

    this.secrets.add(body.access_token)
    const lifetimeMs = (Number(body.expires_in) || Infinity) * 1000
    return {
      value: body.access_token,
      scopes: textIn(body, 'scope')?.split(/\s+/),
      identityId: textIn(body, 'identity_id'),
      expiresAt: Date.now() + lifetimeMs,
      renewAt: Date.now() + lifetimeMs * SHARE_OF_LIFETIME_USED,
    }
  }
}
