import type { Writable } from 'node:stream'
import type { Response } from '@sailpoint/connector-sdk'

/** The SDK's `send` ignores back-pressure, so a large listing would pile up in memory behind a slow reader. */
export function senderFor(response: Response<object>): (output: object) => Promise<void> | undefined {
  const stream = (response as { _writable?: Partial<Writable> })._writable

  return (output) => {
    if (stream?.destroyed) throw new Error('The caller has stopped listening.')
    response.send(output)
    return stream?.writableNeedDrain ? drained(stream as Writable) : undefined
  }
}

function drained(stream: Writable): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      stream.off('drain', done).off('close', done)
      resolve()
    }
    stream.on('drain', done).on('close', done)
  })
}
