import { request as httpRequest } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { unescape } from 'node:querystring'
import { webUrlOf } from '../config/remote-checks'

/** Node's own client, which follows no redirect. */
export function requesterFor(url: URL): typeof httpRequest {
  return url.protocol === 'https:' ? httpsRequest : httpRequest
}

/** The parts of a URL that can be a credential. */
export function secretsInUrl(text: unknown): string[] {
  const url = webUrlOf(text)
  if (!url) return []

  const userSecret = url.password || url.username
  return [userSecret, unescape(userSecret), ...url.searchParams.values()]
}
