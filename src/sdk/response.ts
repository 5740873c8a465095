import type { Writable } from 'node:stream'
import type { Response } from '@sailpoint/connector-sdk'
import { drained } from '../proxy/drained'

const HUNG_UP = 'The caller has stopped listening.'

/** The SDK's `send` ignores back-pressure, so a large listing would pile up in memory behind a slow reader. */
export function senderFor(response: Response<object>): (output: object) => Promise<void> | undefined {
  const stream = streamOf(response)

  return (output) => {
    if (stream?.destroyed) throw new Error(HUNG_UP)
    response.send(output)
    return stream?.writableNeedDrain ? drained(stream as Writable) : undefined
  }
}

/** Stops a command that nobody waits for, long before it has anything to send. */
export function hangUpSignal(response: Response<object>): AbortSignal {
  const hangUp = new AbortController()
  streamOf(response)?.once?.('close', () => hangUp.abort(new Error(HUNG_UP)))
  return hangUp.signal
}

function streamOf(response: Response<object>): Partial<Writable> | undefined {
  return (response as { _writable?: Partial<Writable> })._writable
}
