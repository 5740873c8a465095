// What the review page's server answers. Any site that the user visits can send to loopback, so nothing is open.
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { Hono, type MiddlewareHandler } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import * as z from 'zod'
import { FusionError, messageOf } from '../../model/fusion-error'
import { LONGEST_COMMENT, REFUSED, TOKEN_HEADER } from '../../model/review-page'
import { closing, opening, policyFor } from '../../report/page/document'
import page from './page.generated.json'
import type { ReviewDesk } from './desk'

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i
/** Room for one answer to every review of a large first load. */
const LARGEST_BODY = 64 * 1024 * 1024

const CHOICE = z.object({ decision: z.enum(['link', 'new']).nullable(), identity: z.string().optional() })
const STEP = z.object({
  id: z.string().max(100),
  answers: z.array(
    CHOICE.extend({
      source: z.string(),
      accountId: z.string(),
      comment: z.string().max(LONGEST_COMMENT).optional(),
      shown: CHOICE.extend({ question: z.string() }),
    }),
  ),
})

/** The token ends with the process. */
export function reviewApp(desk: ReviewDesk): { app: Hono; token: string } {
  const token = randomBytes(24).toString('hex')
  const policy = policyFor(page, "connect-src 'self'")
  const app = new Hono()

  app.use(async (context, next) => {
    context.header('Cache-Control', 'no-store')
    context.header('X-Content-Type-Options', 'nosniff')
    context.header('Content-Security-Policy', `${policy}; frame-ancestors 'none'`)
    await next()
  })
  app.use(ownOriginOnly, withToken(token))

  app.get('/', (context) => context.html(opening(page, 'Identity Fusion: reviews', policy) + closing(page)))
  app.get('/reviews', (context) => context.json(desk.forPage()))
  app.get('/answers', (context) => context.json(desk.standingSince(context.req.query('seen')) ?? null))

  const savedSteps = new Set<string>()
  app.post('/answers', bodyLimit({ maxSize: LARGEST_BODY }), async (context) => {
    const { data: step } = STEP.safeParse(await context.req.json().catch(() => undefined))
    if (!step) return context.text('The body is no list of answers.', 400)

    if (!savedSteps.has(step.id)) await desk.record(step.answers)
    savedSteps.add(step.id)
    return context.json({ saved: step.answers.length })
  })

  app.onError((error, context) => {
    // A problem in a file, like a lock or a full disk, can be mended while the page waits.
    const isRefused = error instanceof FusionError && error.code === 'bad-input' && !error.problems[0]?.file
    return context.text(messageOf(error), isRefused ? REFUSED : 503)
  })
  return { app, token }
}

/** The name in `Host` tells our own address from a site's that was pointed at loopback. */
const ownOriginOnly: MiddlewareHandler = async (context, next) => {
  const host = context.req.header('Host') ?? ''
  const origin = context.req.header('Origin')
  const isOwn = LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`)
  return isOwn ? next() : context.text('Only the review page itself may call this.', 403)
}

function withToken(token: string): MiddlewareHandler {
  const expected = Buffer.from(token)

  return async (context, next) => {
    // A link can carry only the address, so the page is asked for by that, and everything else by a header.
    const { req } = context
    const given = Buffer.from((req.path === '/' ? req.query('token') : req.header(TOKEN_HEADER)) ?? '')
    if (given.length === expected.length && timingSafeEqual(given, expected)) return next()
    return context.text(
      'The token is missing or old. Open the whole address that "fusion review" printed.',
      403,
    )
  }
}
