import { createHash } from 'node:crypto'

/** Enough to tell a value again, for what is kept among the source's settings and must not show it. */
export function shortDigest(text: string, length: number): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, length)
}
