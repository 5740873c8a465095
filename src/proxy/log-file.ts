// External logging on a proxy server: the messages go to a file there. Nothing here can fail a command.
import { appendFileSync, mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { type LogLevel, isAtLeast } from '../model/log'
import { hostLabel } from '../report/dry-run/files'
import { isoDay } from '../values/dates'
import { type LogCopy, logLine } from './external-log'

export class LogFile implements LogCopy {
  readonly path: string
  private unwritten = 0

  /** `chosenPath` is the server's own choice. The request has a say only in one harmless folder name. */
  constructor(
    chosenPath: string | undefined,
    baseurl: string,
    private readonly leastLevel: LogLevel,
  ) {
    const today = isoDay(Date.now()).replaceAll('-', '')
    this.path = resolve(chosenPath || `logs/${hostLabel(baseurl)}/fusion-${today}.log`)
  }

  /** Each line is one append, so commands can share the file, and one that is killed has lost nothing. */
  write(level: LogLevel, message: string): void {
    if (!isAtLeast(level, this.leastLevel)) return

    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 })
      appendFileSync(this.path, `${logLine(new Date().toISOString(), level, message)}\n`, { mode: 0o600 })
    } catch {
      this.unwritten++
    }
  }

  close(): Promise<number> {
    return Promise.resolve(this.unwritten)
  }
}
