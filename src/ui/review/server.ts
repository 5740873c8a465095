// The page's calls to `fusion review`.
import { type Answer, type OpenReview, TOKEN_HEADER } from '../../model/review-page'

export function fetchReviews(): Promise<OpenReview[]> {
  return call('reviews') as Promise<OpenReview[]>
}

export async function saveAnswers(answers: readonly Answer[]): Promise<void> {
  await call('answers', { method: 'POST', body: JSON.stringify(answers) })
}

async function call(path: string, request: RequestInit = {}): Promise<unknown> {
  const token = new URLSearchParams(location.search).get('token') ?? ''
  const headers = { [TOKEN_HEADER]: token, 'Content-Type': 'application/json' }

  const response = await fetch(path, { ...request, headers }).catch(() => {
    throw new Error('"fusion review" has stopped. Start it again, and open the address that it prints.')
  })
  if (!response.ok) throw new Error(await response.text())
  return response.json()
}
