// Decides whether a request may run. No refusal quotes the request, which holds secrets.
import type { IncomingMessage } from 'node:http'
import { COMMANDS, type CommandType } from '../src/commands/catalogue'
import { webUrlOf } from '../src/config/remote-checks'
import { type Attributes, isRecord, textOf } from '../src/model/attributes'
import { messageOf } from '../src/model/fusion-error'
import { checkPassword } from '../src/proxy/password'
import { readBody } from './read-body'
import { Refusal } from './refusal'
import type { ServerSettings } from './settings'

export interface Admitted {
  readonly type: CommandType
  readonly tenant: string | undefined
  /** Tells one Fusion source from every other. */
  readonly source: string
  /** Fit for a metric's label. */
  readonly instanceId: string
  /** The request as it came. */
  readonly body: string
}

export async function admit(incoming: IncomingMessage, settings: ServerSettings): Promise<Admitted> {
  const body = await readBody(incoming, settings.maxBodyMb)
  const { type, config } = objectIn(body)

  try {
    checkPassword(config, settings.password)
  } catch (error) {
    throw new Refusal(401, messageOf(error))
  }

  if (!isCommandType(type))
    throw new Refusal(400, `The request's "type" must be one of ${Object.keys(COMMANDS).join(', ')}.`)

  const { baseurl, spConnectorInstanceId } = config as Attributes
  const tenant = webUrlOf(baseurl)?.host
  if (settings.allowList && !settings.allowList.allows(baseurl)) {
    throw new Refusal(
      403,
      `This server may not call ${tenant ?? 'that baseurl'}. Correct the source's API URL, or add its host to PROXY_ALLOWED_HOSTS.`,
    )
  }

  // HTTP/1.0 ends a reply by closing the connection, so a crash would look like the end of a listing.
  if (incoming.httpVersion === '1.0')
    throw new Refusal(426, 'Commands need HTTP/1.1. If nginx is in front, set "proxy_http_version 1.1;".')

  const instanceId = /^[\w-]{1,64}$/.exec(textOf(spConnectorInstanceId))?.[0] ?? 'other'
  return { type, tenant, instanceId, source: JSON.stringify([tenant, spConnectorInstanceId]), body }
}

function isCommandType(type: unknown): type is CommandType {
  return typeof type === 'string' && Object.hasOwn(COMMANDS, type)
}

function objectIn(body: string): Attributes {
  try {
    const parsed: unknown = JSON.parse(body)
    if (isRecord(parsed)) return parsed
  } catch {
    // The parser's message quotes the text.
  }
  throw new Refusal(400, 'The request must be a JSON object with "type", "input" and "config".')
}
