// The page's calls to `fusion review`.
import { type OpenReview, REFUSED, type Standing, type Step, TOKEN_HEADER } from '../../model/review-page'

/** Sending the same again would not help. */
export class Refusal extends Error {}

export function fetchReviews(): Promise<OpenReview[]> {
  return call('reviews') as Promise<OpenReview[]>
}

/** Null while it is still the version that was seen. */
export function fetchStanding(seen = ''): Promise<Standing | null> {
  return call(`answers?seen=${encodeURIComponent(seen)}`) as Promise<Standing | null>
}

export async function saveStep(step: Step): Promise<void> {
  await call('answers', { method: 'POST', body: JSON.stringify(step) })
}

async function call(path: string, request: RequestInit = {}): Promise<unknown> {
  const token = new URLSearchParams(location.search).get('token') ?? ''
  const headers = { [TOKEN_HEADER]: token, 'Content-Type': 'application/json' }

  const response = await fetch(path, { ...request, headers }).catch(() => {
    throw new Error('"fusion review" has stopped. Start it again, and open the address that it prints.')
  })
  if (response.ok) return response.json()
  throw new (response.status === REFUSED ? Refusal : Error)(await response.text())
}
