// The part of ISC's API that the connector and the doctor call.
import { randomBytes } from 'node:crypto'
import { ApiError } from './api-error'
import { accountRoutes } from './routes/accounts'
import { aggregationRoutes } from './routes/aggregations'
import { formRoutes } from './routes/forms'
import { identityRoutes } from './routes/identities'
import { setupRoutes } from './routes/setup'
import { sourceRoutes } from './routes/sources'
import { workflowRoutes } from './routes/workflows'
import { type Incoming, type Reply, Routes } from './routing'
import type { Tenant } from './tenant'

const ROUTES = [
  sourceRoutes,
  accountRoutes,
  identityRoutes,
  formRoutes,
  workflowRoutes,
  aggregationRoutes,
  setupRoutes,
]
const PREFIX = '/v2025'
const TOKEN_SECONDS = 12 * 60 * 60

const newSecret = () => randomBytes(24).toString('hex')

export class Api {
  readonly credentials = { clientId: 'sandbox', clientSecret: newSecret() }
  private readonly token = newSecret()
  private readonly open = new Routes()
  private readonly guarded = new Routes()

  constructor(tenant: Tenant) {
    const { clientId, clientSecret } = this.credentials

    this.open.post('/oauth/token', (call) => {
      const form = call.form()
      if (form.client_id !== clientId || form.client_secret !== clientSecret)
        throw new ApiError(401, 'Bad client credentials.')
      return call.reply({
        access_token: this.token,
        token_type: 'bearer',
        expires_in: TOKEN_SECONDS,
        scope: tenant.token.scopes.join(' '),
        identity_id: tenant.fusion.ownerId,
      })
    })

    this.guarded.get('/personal-access-tokens', (call) =>
      call.reply([{ id: clientId, expirationDate: tenant.token.expirationDate }]),
    )
    for (const addRoutes of ROUTES) addRoutes(this.guarded, tenant)
  }

  answer(incoming: Incoming): Reply {
    const { pathname } = incoming.url
    try {
      if (!pathname.startsWith(`${PREFIX}/`)) return this.open.answer(incoming, pathname)
      if (incoming.header('authorization') !== `Bearer ${this.token}`)
        throw new ApiError(401, 'The token is not valid.')
      return this.guarded.answer(incoming, pathname.slice(PREFIX.length))
    } catch (error) {
      const status = error instanceof ApiError ? error.status : 400
      return {
        status,
        headers: {},
        body: { detailCode: String(status), messages: [{ text: (error as Error).message }] },
      }
    }
  }
}
