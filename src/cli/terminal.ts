// All that a command shows. Results go to stdout, and everything else to stderr.
import { once } from 'node:events'
import { createInterface } from 'node:readline/promises'
import { SingleBar } from 'cli-progress'
import { FusionError, type Problem, describeProblem, messageOf } from '../model/fusion-error'
import { type Log, logTo } from '../model/log'
import type { Progress } from '../model/steps'
import type { Watcher } from '../offline/audience'

export interface Report {
  /** The command's own fields, for `--json`. */
  readonly json: object
  readonly lines: readonly string[]
}

const EXIT_CODES = {
  'bad-config': 2,
  'bad-input': 2,
  refused: 4,
  isc: 1,
  'incomplete-read': 1,
  'not-found': 1,
  failed: 1,
}

/** These reorder the text around them, or end its line. */
const LAYOUT_CONTROLS = /[\x7f-\x9f\p{Bidi_Control}\p{Zl}\p{Zp}]/gu

/** Users' data must not be able to move the cursor, retitle the window, or make a line read as another. */
function printable(text: string): string {
  return withEscapedControls(text.replace(/[^\P{Cc}\n]/gu, ' '))
}

/** As JSON escapes them, so that a program still reads the exact value. */
function withEscapedControls(text: string): string {
  return text.replace(
    LAYOUT_CONTROLS,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export class Terminal implements Watcher {
  private readonly stopping = new AbortController()
  readonly signal = this.stopping.signal
  private readonly warnings: Problem[] = []
  private readonly seen = new Set<string>()
  private bar: SingleBar | undefined
  private previewed: object = {}

  constructor(
    private readonly command: string,
    private readonly options: { json?: boolean; verbose?: boolean },
  ) {}

  /** What the connector logs as an error affects one account, and doesn't fail the command. */
  readonly log: Log = logTo((level, message) => {
    if (level === 'error' || level === 'warn') this.warn({ message })
    else if (this.options.verbose) this.printError(message)
  })

  /** Every pass repeats the config's warnings, which are shown once. */
  readonly warn = (problem: Problem): void => {
    const texts = [describeProblem(problem), describeProblem({ key: problem.key, message: problem.message })]
    if (this.seen.has(describeProblem(problem))) return

    for (const text of texts) this.seen.add(text)
    this.warnings.push(problem)
    this.printError(`warning: ${describeProblem(problem)}`)
  }

  readonly progress = ({ task, done, total }: Progress): void => {
    if (!process.stderr.isTTY) return

    const payload = { task: printable(task).padEnd(24) }
    if (!this.bar) {
      this.bar = new SingleBar({
        format: '{task} {bar} {value}/{total}',
        barsize: 30,
        clearOnComplete: true,
        linewrap: true,
      })
      this.bar.start(total, done, payload)
    }
    this.bar.setTotal(total)
    this.bar.update(done, payload)
  }

  /** Ctrl-C ends the command in good order. A second one ends the process. */
  stopOnSignals(): void {
    for (const name of ['SIGINT', 'SIGTERM']) {
      process.once(name, () =>
        this.stopping.abort(new FusionError('failed', 'It was stopped, and nothing was saved.')),
      )
    }
  }

  /** What the command is about to do. If it then fails, its JSON still has these fields. */
  preview({ json, lines }: Report): void {
    this.previewed = json
    if (this.options.json) this.printError(lines.join('\n'))
    else this.succeed({ json, lines })
  }

  get canAsk(): boolean {
    return process.stdin.isTTY && process.stderr.isTTY && (process.stdout.isTTY || this.options.json === true)
  }

  /** Anything but yes is no, Ctrl-C and Ctrl-D too. */
  async confirm(question: string): Promise<boolean> {
    const prompt = createInterface({ input: process.stdin, output: process.stderr, signal: this.signal })
    const closed = once(prompt, 'close').then(() => undefined)
    const answer = await Promise.race([
      prompt.question(`${printable(question)} [y/N] `).catch(() => undefined),
      closed,
    ])
    prompt.close()
    if (answer === undefined) this.printError('')
    return /^y(es)?$/i.test(answer?.trim() ?? '')
  }

  succeed({ json, lines }: Report): void {
    this.clearBar()
    if (this.options.json) this.printJson([], json)
    else process.stdout.write(`${printable(lines.join('\n'))}\n`)
  }

  fail(error: unknown): void {
    const { code, problems } =
      error instanceof FusionError ? error : new FusionError('failed', messageOf(error))
    for (const problem of problems) this.printError(`error: ${describeProblem(problem)}`)
    if (this.options.verbose && !(error instanceof FusionError) && error instanceof Error)
      this.printError(error.stack ?? '')

    if (this.options.json) this.printJson(problems, this.previewed)
    process.exitCode = EXIT_CODES[code]
  }

  private printJson(errors: readonly Problem[], fields: object): void {
    const { command, warnings } = this
    const json = JSON.stringify({ command, ok: errors.length === 0, errors, warnings, ...fields })
    process.stdout.write(`${withEscapedControls(json)}\n`)
  }

  private printError(text: string): void {
    this.clearBar()
    process.stderr.write(`${printable(text)}\n`)
  }

  private clearBar(): void {
    this.bar?.stop()
    this.bar = undefined
  }
}
