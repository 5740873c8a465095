// One POST to the proxy server. It is never repeated, because commands have side effects.
import type { ClientRequest, IncomingMessage } from 'node:http'
import type { Config } from '../config/config'
import { FusionError, messageOf } from '../model/fusion-error'
import { requesterFor } from './urls'

export class Exchange {
  private readonly request: ClientRequest
  private hasTimedOut = false

  constructor(
    private readonly url: URL,
    private readonly config: Config,
    private readonly signal: AbortSignal,
  ) {
    // Told that the connection will close anyway, a server may leave out the framing that shows a cut.
    const headers = { 'Content-Type': 'application/json', Connection: 'keep-alive' }
    this.request = requesterFor(url)(url, { method: 'POST', headers, agent: false, signal })
  }

  /** Settles once the reply's headers are in. */
  async send(body: string): Promise<IncomingMessage> {
    const reply = new Promise<IncomingMessage>((resolve, reject) => {
      this.request.on('response', resolve).on('error', reject).end(body)
    })

    try {
      return await this.unlessSilent(reply)
    } catch (error) {
      const advice = `Check ${this.config.storedNames.proxyUrl}, and that the server is running.`
      throw this.failure(error, 'gave no answer', advice)
    }
  }

  /** Reads only as fast as the caller takes the text. The caller's own slowness is not the server's silence. */
  async *textOf(reply: IncomingMessage): AsyncGenerator<string> {
    const chunks: AsyncIterator<string> = reply.setEncoding('utf8')[Symbol.asyncIterator]()

    try {
      for (;;) {
        const chunk = await this.unlessSilent(chunks.next())
        if (chunk.done) return
        yield chunk.value
      }
    } catch (error) {
      // What came just before the break may be the server's reason for it.
      const unread = reply.read() as string | null
      if (unread) yield unread
      throw this.failure(error, 'broke off its reply', "The result is incomplete. See the server's log.")
    }
  }

  close(): void {
    this.request.destroy()
  }

  private async unlessSilent<Result>(awaited: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => {
      this.hasTimedOut = true
      this.request.destroy(new Error('timed out'))
    }, this.config.proxyRequestTimeoutMs)

    try {
      return await awaited
    } finally {
      clearTimeout(timer)
    }
  }

  private failure(error: unknown, what: string, advice: string): FusionError {
    this.signal.throwIfAborted()

    // The rest of the URL may hold a credential.
    const server = `The proxy server at ${this.url.origin}`
    if (this.hasTimedOut) {
      return new FusionError(
        'failed',
        `${server} timed out: it was silent for ${this.config.proxyRequestTimeoutMs} ms. See its log, or raise proxyRequestTimeoutMs.`,
      )
    }
    const cause = messageOf(error).trim() || String((error as { code?: string }).code)
    return new FusionError('failed', `${server} ${what}: ${cause}. ${advice}`)
  }
}
