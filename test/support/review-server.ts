import { onTestFinished } from 'vitest'
import { listen } from '../../proxy-server/listen'
import { reviewApp } from '../../src/tasks/review/app'
import { ReviewDesk } from '../../src/tasks/review/desk'

/** Serves the review page of an `inProcess` workspace until the test ends. */
export async function serveReviews({ options, watcher }) {
  const { app, token } = reviewApp(new ReviewDesk(options, watcher))
  const server = await listen(app, { host: '127.0.0.1', port: 0, uploadSeconds: 10 })
  let closing
  const close = () => (closing ??= server.close())
  onTestFinished(close)
  return { origin: server.url, token, url: `${server.url}/?token=${token}`, close }
}
