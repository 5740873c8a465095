// The proxy client. ISC deletes every account that a listing leaves out, so any doubt about a reply is a failure.
import type { IncomingMessage } from 'node:http'
import type { Config } from '../config/config'
import type { Attributes } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import type { Log } from '../model/log'
import type { Secrets } from '../model/secrets'
import { counted } from '../values/counts'
import { shorten } from '../values/text'
import { Exchange } from './exchange'
import { type Recipient, Relay } from './relay'
import { LONGEST_ERROR, ReplyParser } from './reply-parser'
import { END_PROMISE_HEADER, REQUEST_ID_HEADER, errorFromText } from './wire'

export interface Forwarding {
  readonly config: Config
  readonly log: Log
  readonly secrets: Secrets
  readonly signal: AbortSignal
  readonly recipient: Recipient
}

/** `config` is the source's as ISC stores it, with the keys that this version does not know. */
export interface ForwardedCommand {
  readonly type: string
  readonly input: unknown
  readonly config: Attributes
}

const LONGEST_QUOTED_REPLY = 4000

export async function forward(forwarding: Forwarding, command: ForwardedCommand): Promise<void> {
  const { config, log, signal } = forwarding
  const url = new URL(config.proxyUrl)
  const exchange = new Exchange(url, config, signal)
  try {
    const reply = await exchange.send(
      JSON.stringify({ ...command, config: { ...command.config, isProxy: true } }),
    )
    const requestId = reply.headers[REQUEST_ID_HEADER]
    log.info(`Forwarded to ${url.origin}${requestId ? `, as request ${String(requestId)}` : ''}.`)

    const { statusCode = 0 } = reply
    if (statusCode < 200 || statusCode > 299) throw await refusalIn(forwarding, reply, exchange.textOf(reply))
    await relayResults(forwarding, reply, exchange.textOf(reply))
  } finally {
    exchange.close()
  }
}

async function relayResults(
  { recipient, secrets, log }: Forwarding,
  reply: IncomingMessage,
  body: AsyncIterable<string>,
): Promise<void> {
  const relay = new Relay(recipient)
  const parser = new ReplyParser(secrets, () => relay.sent === 0)

  try {
    for await (const text of body) await relay.passAll(parser.take(text))
  } catch (error) {
    parser.throwServerError()
    throw error
  }
  await relay.passAll([parser.finish()])

  if (reply.headers[END_PROMISE_HEADER] && !relay.hasSeenEnd) {
    throw new FusionError(
      'failed',
      `The proxy server's reply was cut off after ${counted(relay.sent, 'result')}. See the logs of the server and of any gateway before it.`,
    )
  }
  await relay.finish()
  log.info(`Relayed ${counted(relay.sent, 'result')}.`)
}

async function refusalIn(
  { config, secrets }: Forwarding,
  { statusCode = 0, statusMessage }: IncomingMessage,
  body: AsyncIterable<string>,
): Promise<FusionError> {
  const answered = `The proxy server answered HTTP ${statusCode}`
  if (statusCode >= 300 && statusCode < 400) {
    return new FusionError(
      'failed',
      `${answered}. A redirect is never followed, as the request holds secrets. Set ${config.storedNames.proxyUrl} to the final address.`,
    )
  }

  let text = ''
  try {
    for await (const piece of body) {
      text += piece
      if (text.length > LONGEST_ERROR) break
    }
  } catch {
    // The status says more than the break does.
  }

  const { code, message } = errorFromText(secrets.hide(text))
  return new FusionError(code, `${answered}: ${shorten(message, LONGEST_QUOTED_REPLY) || statusMessage}`)
}
