// ISC's API as plain functions from a call to a reply, so that a command in this process needs no HTTP in between.
import { TrieRouter } from 'hono/router/trie-router'
import { ApiError } from './api-error'

/** As it comes in, over a socket or not. */
export interface Incoming {
  readonly method: string
  readonly url: URL
  readonly header: (name: string) => string | undefined
  /** The fields of a form, or else text. */
  readonly body: string | Readonly<Record<string, unknown>>
}

export interface Reply {
  readonly status: number
  readonly headers: Readonly<Record<string, string>>
  /** It may hold the tenant's own objects, so the caller must change none. */
  readonly body: unknown
}

export class Call {
  readonly replyHeaders: Record<string, string> = {}

  constructor(
    private readonly incoming: Incoming,
    private readonly params: Readonly<Record<string, string>>,
  ) {}

  param(name: string): string {
    return decodeURIComponent(this.params[name] ?? '')
  }

  query(name: string): string | undefined {
    return this.incoming.url.searchParams.get(name) ?? undefined
  }

  header(name: string): string | undefined {
    return this.incoming.header(name)
  }

  json<Body>(): Body {
    const { body } = this.incoming
    return JSON.parse(typeof body === 'string' ? body : '') as Body
  }

  form(): Readonly<Record<string, unknown>> {
    const { body } = this.incoming
    return typeof body === 'string' ? Object.fromEntries(new URLSearchParams(body)) : body
  }

  reply(body: unknown, status = 200): Reply {
    return { status, body, headers: this.replyHeaders }
  }
}

type Handler = (call: Call) => Reply

export class Routes {
  private readonly router = new TrieRouter<Handler>()

  readonly get = this.adder('GET')
  readonly post = this.adder('POST')
  readonly put = this.adder('PUT')
  readonly patch = this.adder('PATCH')
  readonly delete = this.adder('DELETE')

  /** `path` is that of the URL, less any prefix. */
  answer(incoming: Incoming, path: string): Reply {
    const [[route]] = this.router.match(incoming.method, path)
    if (!route)
      throw new ApiError(404, `The sandbox does not serve ${incoming.method} ${incoming.url.pathname}.`)

    const [handler, params] = route
    return handler(new Call(incoming, params as Record<string, string>))
  }

  private adder(method: string): (path: string, handler: Handler) => void {
    return (path, handler) => this.router.add(method, path, handler)
  }
}
