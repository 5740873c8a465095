import type { Writable } from 'node:stream'
import { drained } from '../../src/proxy/drained'

const BATCH_CHARACTERS = 64 * 1024

/** Gathers the lines of one turn of the event loop, since a write costs more than making its line. */
export class LineWriter {
  private batch = ''

  constructor(private readonly stream: Writable) {}

  /** Gives a promise while the reader is behind. */
  write(line: string): Promise<void> | undefined {
    if (!this.batch) setImmediate(() => this.flush())
    this.batch += line
    if (this.batch.length < BATCH_CHARACTERS) return undefined

    this.flush()
    return this.stream.writableNeedDrain ? drained(this.stream) : undefined
  }

  /** Settles once the reader has it all, or has gone. */
  end(): Promise<void> {
    this.flush()
    return new Promise((resolve) => this.stream.end(resolve))
  }

  private flush(): void {
    if (this.batch && this.stream.writable) this.stream.write(this.batch)
    this.batch = ''
  }
}
