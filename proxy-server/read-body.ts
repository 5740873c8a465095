import type { IncomingMessage } from 'node:http'
import { Refusal } from './refusal'

/** Never holds more than the limit, whatever length the request declares. */
export async function readBody(incoming: IncomingMessage, limitMb: number): Promise<string> {
  const limit = limitMb * 1024 * 1024
  const tooLarge = () => new Refusal(413, `The request is larger than this server's limit of ${limitMb} MB.`)
  if (Number(incoming.headers['content-length']) > limit) throw tooLarge()

  const chunks: Buffer[] = []
  let length = 0
  try {
    // The connection must outlive the loop, to carry the refusal.
    for await (const chunk of incoming.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      length += chunk.length
      if (length > limit) break
      chunks.push(chunk)
    }
  } catch {
    throw new Refusal(408, 'The request did not arrive whole, or not in time.')
  }

  if (length > limit) throw tooLarge()
  return Buffer.concat(chunks).toString()
}
