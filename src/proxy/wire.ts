// What our client and our server agree on. A reply is one of the SDK's envelopes on each line.
import { FusionError } from '../model/fusion-error'

export const KEEP_ALIVE_LINE = '{"data":{},"type":"keepAlive"}\n'

/** A reply with this header is whole only if it ends in `END_LINE`. A gateway can hide a broken connection. */
export const END_PROMISE_HEADER = 'x-fusion-end-marker'

/** It is dressed as a keep-alive, which older clients skip. */
export const END_LINE = '{"data":{},"type":"keepAlive","end":true}\n'

export const REQUEST_ID_HEADER = 'x-request-id'

const ERROR_START = /^\s*(generic|notFound) error:/
/** The SDK's own server follows the message with a stack and the error's fields, which may hold the request. */
const DUMP_START = /\n\s+at \S|["']?\bconfig["']?\s*:\s*\{/
/** That server calls every error of a bundle generic, so the true type is only among those fields. */
const NOT_FOUND = /^\s*notFound error:|\n {2}type: 'notFound',?\n/

export function outputLine(data: object): string {
  return `${JSON.stringify({ data, type: 'output' })}\n`
}

/** Plain text, as the SDK's server writes it, so that no client can take it for an account. */
export function errorText({ code, message }: Pick<FusionError, 'code' | 'message'>): string {
  return `${code === 'not-found' ? 'notFound' : 'generic'} error: ${message}\n`
}

export function isErrorText(text: string): boolean {
  return ERROR_START.test(text)
}

/** The type and message of whatever a server wrote in place of a result. */
export function errorFromText(text: string): FusionError {
  const code = NOT_FOUND.test(text) ? 'not-found' : 'failed'
  const [message = ''] = text
    .replace(ERROR_START, '')
    .replace(/^\s*\+ (\w*Error\b[^:\n]*: )?/, '')
    .split(DUMP_START, 1)
  return new FusionError(code, message.trim())
}
