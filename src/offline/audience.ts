// Whoever watches a command, and what they are told.
import type { Request } from '../commands/execute'
import { drive } from '../commands/pacing'
import type { Observer } from '../commands/run'
import type { Problem } from '../model/fusion-error'
import { type Log, logTo } from '../model/log'
import { Notices } from '../model/notices'
import type { Steps } from '../model/steps'

/** Whoever is watching the command. */
export type Audience = Listener & Pick<Request, 'signal'> & Pick<Observer, 'progress' | 'now'>

/** Runs long work outside a command, so that it shows its progress and can be stopped. */
export function driveFor<Result>(audience: Audience, steps: Steps<Result>): Promise<Result> {
  const { signal = new AbortController().signal, progress = () => {} } = audience
  return drive({ signal, progress }, steps)
}

export interface Watcher extends Audience {
  readonly warn: (problem: Problem) => void
}

// What the passes of one command have noted, and is still so at its end.

const EXAMPLES = 3

interface Listener {
  readonly log: Log
  /** Hears what a line with a count stands for, after the line is logged. */
  readonly inFull?: (line: string, messages: readonly string[]) => void
}

export class StandingNotices {
  private readonly standing = new Notices()
  private ofThisPass = new Set<string>()

  constructor(private readonly listener: Listener) {}

  /** For the connector. It keeps the notices back, and passes all else on. */
  readonly log = logTo((level, message) => {
    if (!this.ofThisPass.has(message)) this.listener.log[level](message)
  })

  add(notices: Notices): void {
    this.ofThisPass = new Set(notices.list().map(({ message }) => message))
    this.standing.dropThoseForNow()
    this.standing.adopt(notices, { isRepeat: true })
  }

  /** One line for each kind. */
  tell(): void {
    for (const [topic, { level, shown, more }] of this.standing.topics) {
      const messages = [...shown]
      const count = messages.length + more
      const examples = messages.slice(0, EXAMPLES).join(' ')
      const line =
        count === 1 ? examples : `${topic}, ${count}${count > EXAMPLES ? ', such as' : ''}: ${examples}`

      this.listener.log[level](line)
      this.listener.inFull?.(
        line,
        more > 0 ? [...messages, `${topic}: ${more} more like the above.`] : messages,
      )
    }
  }
}
