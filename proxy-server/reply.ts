// Streams a command's results to the client, and ends the reply so that no client can mistake how it went.
import { once } from 'node:events'
import type { ServerResponse } from 'node:http'
import type { CommandType } from '../src/commands/catalogue'
import { END_LINE, END_PROMISE_HEADER, KEEP_ALIVE_LINE, errorText } from '../src/proxy/wire'
import type { CommandProcess, Ending } from './command-process'

const NEWLINE = 10
/** For a client to take the last bytes, once the server is shutting down. */
const LAST_BYTES_MS = 5000

interface Replying {
  readonly type: CommandType
  readonly outgoing: ServerResponse
  readonly stallSeconds: number
  readonly shutdown: AbortSignal
}

/** Settles once the process has ended and the reply is out. */
export async function streamReply(command: CommandProcess, replying: Replying): Promise<Ending> {
  const { type, outgoing, stallSeconds, shutdown } = replying
  const closed = outgoing.destroyed ? Promise.resolve() : once(outgoing, 'close').catch(() => {})

  // An older client drops the `{}` of a connection test unless it is the only line.
  const marksEnd = type !== 'std:test-connection'
  outgoing.writeHead(200, {
    'Content-Type': 'application/x-ndjson',
    'Cache-Control': 'no-store',
    // Otherwise nginx holds keep-alives back, and spools personal data to its disk.
    'X-Accel-Buffering': 'no',
    ...(marksEnd ? { [END_PROMISE_HEADER]: 'true' } : {}),
  })
  outgoing.flushHeaders()

  const copy = new LineCopy(command, outgoing)
  const stop = (reason: string) => {
    command.stop(reason)
    copy.discardRest()
  }

  void closed.then(() => stop('The client hung up.'))
  outgoing.setTimeout(stallSeconds * 1000, () => {
    stop(`Nothing moved for ${stallSeconds} seconds: the client stopped reading, or the command hung.`)
    outgoing.destroy()
  })
  shutdown.addEventListener('abort', () => {
    stop('The proxy server was shut down before the command had finished. Run it again.')
    void command.ending.then(() => setTimeout(() => outgoing.destroy(), LAST_BYTES_MS).unref())
  })

  const ending = await command.ending
  if (ending.outcome !== 'succeeded') {
    // The status is long gone. Only a broken connection fails every client.
    outgoing.write(errorText(ending.failure), () => outgoing.destroy())
  } else if (marksEnd) {
    // An older client would take a lone keep-alive for an account.
    outgoing.end(copy.hasWritten ? END_LINE : KEEP_ALIVE_LINE + END_LINE)
  } else {
    outgoing.end()
  }

  await closed
  return ending
}

/** Copies whole lines only, so that an error can follow whatever a dying process left. */
class LineCopy {
  hasWritten = false
  private isDiscarding = false
  private unfinished: Buffer[] = []

  constructor(
    private readonly command: CommandProcess,
    private readonly outgoing: ServerResponse,
  ) {
    command.results.on('data', (chunk: Buffer) => this.take(chunk))
    command.results.on('error', () => command.stop("The command's results could not be read."))
    outgoing.on('drain', () => command.results.resume())
  }

  /** A command that is waiting for its reader could not stop. */
  discardRest(): void {
    this.isDiscarding = true
    this.command.results.resume()
  }

  private take(chunk: Buffer): void {
    if (this.isDiscarding) return

    const end = chunk.lastIndexOf(NEWLINE) + 1
    if (end > 0) {
      const lines = Buffer.concat([...this.unfinished, chunk.subarray(0, end)])
      this.unfinished = []
      this.hasWritten = true
      if (!this.outgoing.write(lines)) this.command.results.pause()
    }
    this.unfinished.push(chunk.subarray(end))
  }
}
