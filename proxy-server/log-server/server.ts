// A small receiver for external logging: it appends each message to a file, and shows it.
import { appendFileSync, mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import type { HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import { FusionError, messageOf } from '../../src/model/fusion-error'
import { isSameSecret } from '../../src/proxy/password'
import { type Address, type Listening, listen } from '../listen'
import { readBody } from '../read-body'
import { Refusal } from '../refusal'
import { coloured, lineOf } from './line'

export interface LogServerOptions extends Address {
  readonly logFile: string
  /** If there is one, every request must have it as `?token=`. */
  readonly token: string | undefined
  readonly usesColour: boolean
  readonly print: (line: string) => void
}

const LARGEST_BODY_MB = 10
const UPLOAD_SECONDS = 30

export async function startLogServer(options: LogServerOptions): Promise<Listening> {
  const { logFile, token, usesColour, print, host, port } = options
  try {
    append(logFile, '')
  } catch (error) {
    throw new FusionError(
      'failed',
      `Could not write the log. Set LOG_FILE to another path. ${messageOf(error)}`,
    )
  }

  const app = new Hono<{ Bindings: HttpBindings }>()
  let requests = 0

  app.use((context, next) => {
    if (token !== undefined && !isSameSecret(context.req.query('token'), token))
      throw new Refusal(401, 'The URL must end in ?token= and the value of LOG_TOKEN.')
    return next()
  })

  app.get('/', (context) =>
    context.json({ status: 'ok', message: 'Remote log server is running', logFile, requests }),
  )

  app.on(['POST', 'PUT'], '*', async (context) => {
    const { method, path } = context.req
    const isJson = /\bjson\b/i.test(context.req.header('content-type') ?? '')
    const line = lineOf({ method, path, isJson, body: await readBody(context.env.incoming, LARGEST_BODY_MB) })

    requests++
    append(logFile, `${line}\n`)
    print(usesColour ? coloured(line) : line)
    return context.json({ success: true })
  })

  app.onError((error, context) =>
    context.json({ success: false, error: error.message }, error instanceof Refusal ? error.status : 500),
  )
  return listen(app, { host, port, uploadSeconds: UPLOAD_SECONDS })
}

/** It opens the file each time, so the file can be rotated, and it blocks, so lines never mix. */
function append(logFile: string, text: string): void {
  mkdirSync(dirname(logFile), { recursive: true, mode: 0o700 })
  appendFileSync(logFile, text, { mode: 0o600 })
}
