// What lies between the connector and the sandbox. It tells runs apart by their tokens, and knows no other route.
import { randomBytes } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { startSandbox } from '../../src/sandbox/server'

const REQUEST_STARTS = 'http.client.request.start'

export const refusal = (status, headers = {}) =>
  Response.json({ messages: [{ text: 'Injected fault' }] }, { status, headers })

export class Network {
  sandbox
  /** Ends every token, and makes it as long as ISC's are. */
  tokenTail = randomBytes(600).toString('base64url')
  private sandboxToken
  private readonly lines = new Map()
  private linesOpened = 0
  private readonly requests = new Set()
  private readonly trackRequest = ({ request }) => {
    this.requests.add(request)
    request.once('close', () => this.requests.delete(request))
  }

  async start(tenant) {
    this.sandbox = await startSandbox(tenant, { intercept: (context, next) => this.carry(context, next) })
    const { baseurl, clientId, clientSecret } = this.sandbox.connection
    const body = new URLSearchParams({ client_id: clientId, client_secret: clientSecret })
    const reply = await fetch(`${baseurl}/oauth/token`, { method: 'POST', body })
    this.sandboxToken = (await reply.json()).access_token
    subscribe(REQUEST_STARTS, this.trackRequest)
  }

  async close() {
    unsubscribe(REQUEST_STARTS, this.trackRequest)
    await this.sandbox.close()
  }

  /** `onCall` sees each call of one run, and may give the reply. Once the line is cut, no call gets through. */
  openLine(onCall) {
    const clientId = `run${++this.linesOpened}`
    this.lines.set(clientId, { onCall, clientId, tokensExpired: 0, seen: new Map() })
    return { connection: { ...this.sandbox.connection, clientId }, cut: () => this.lines.delete(clientId) }
  }

  private async carry(context, next) {
    const token = context.req.header('authorization')?.replace('Bearer ', '')
    if (!this.sandboxToken || token === this.sandboxToken) return next()

    const line = this.lines.get(
      token?.split('.')[0] ?? new URLSearchParams(await context.req.text()).get('client_id'),
    )
    if (!line) return refusal(400)

    const deliver = async () => {
      const validToken = `${line.clientId}.${line.tokensExpired}.${this.tokenTail}`
      if (!token) return Response.json({ access_token: validToken })
      if (token !== validToken) return refusal(401)

      context.req.raw.headers.set('authorization', `Bearer ${this.sandboxToken}`)
      await next()
      return context.res
    }
    const reply = (await line.onCall(this.callFrom(context, line, deliver))) ?? (await deliver())
    if (context.finalized && context.res !== reply) context.res = reply
    return reply
  }

  private callFrom({ req, env }, line, deliver) {
    const url = new URL(req.url)
    const route = `${req.method} ${url.pathname}${decodeURIComponent(url.search)}`
    line.seen.set(route, (line.seen.get(route) ?? 0) + 1)
    const { socket } = env.incoming

    return {
      route,
      name: `${route} #${line.seen.get(route)}`,
      isWrite: req.method !== 'GET' && !/\/(search|token)$/.test(url.pathname),
      isLaterPage: Number(url.searchParams.get('offset')) > 0,
      deliver,
      asText: async () => `${route} ${req.header('authorization') ?? ''} ${await req.text()}`,
      expireToken() {
        line.tokensExpired++
      },
      reset() {
        socket.resetAndDestroy()
        return refusal(500)
      },
      // Sets off the client's own timeout, without the wait.
      timeOut: () => {
        const request = [...this.requests].find((each) => each.socket?.localPort === socket.remotePort)
        request.emit('timeout')
        return refusal(500)
      },
      deliverAtOffset: async (change) => {
        url.searchParams.set('offset', String(Number(url.searchParams.get('offset')) + change))
        const reply = await fetch(url, { headers: { authorization: `Bearer ${this.sandboxToken}` } })
        return Response.json(await reply.json())
      },
    }
  }
}
