import { createHash } from 'node:crypto'

/** The notices of one kind. */
export interface Topic {
  readonly level: Notice['level']
  /** It tells how things stand, and every run says it again for as long as it is so. */
  readonly isForNow: boolean
  readonly shown: Set<string>
  more: number
  /** Digests of those that are only counted. An account that is drafted twice says the same twice. */
  readonly counted: Set<number>
}

export interface Notice {
  level: 'error' | 'warn'
  message: string
  topic: string
  /** How many it stands for. */
  cases: number
}

const SHOWN_PER_TOPIC = 20

/**
 * What planning has to say, kept as data because planning does no I/O.
 * One bad setting can affect every account, so each topic shows its first cases and counts the rest.
 */
export class Notices {
  readonly topics = new Map<string, Topic>()

  warn(topic: string, message: string): void {
    this.add('warn', topic, message)
  }

  error(topic: string, message: string): void {
    this.add('error', topic, message)
  }

  warnForNow(topic: string, message: string): void {
    this.add('warn', topic, message, true)
  }

  errorForNow(topic: string, message: string): void {
    this.add('error', topic, message, true)
  }

  /** After a later run, what this one said of how things stand is no longer known. */
  dropThoseForNow(): void {
    for (const [topic, { isForNow }] of this.topics) if (isForNow) this.topics.delete(topic)
  }

  /** Takes over what a trial has noted, or a later run. That one may be counting the same cases again. */
  adopt(other: Notices, { isRepeat = false } = {}): void {
    for (const [topic, { level, isForNow, shown, more }] of other.topics) {
      const before = this.topics.get(topic)?.more ?? 0
      for (const message of shown) this.add(level, topic, message, isForNow)
      const entry = this.topics.get(topic)
      if (entry) entry.more = isRepeat ? Math.max(before, entry.more - before + more) : entry.more + more
    }
  }

  list(): Notice[] {
    return [...this.topics].flatMap(([topic, { level, shown, more }]) => {
      const each = [...shown].map((message) => ({ level, message, topic, cases: 1 }))
      return more > 0
        ? [...each, { level, message: `${topic}: ${more} more like the above.`, topic, cases: more }]
        : each
    })
  }

  private add(level: Notice['level'], topic: string, message: string, isForNow = false): void {
    const entry = this.topics.get(topic) ?? {
      level,
      isForNow,
      shown: new Set<string>(),
      more: 0,
      counted: new Set<number>(),
    }
    this.topics.set(topic, entry)

    if (entry.shown.size < SHOWN_PER_TOPIC) entry.shown.add(message)
    if (entry.shown.has(message)) return

    const digest = createHash('sha256').update(message).digest().readUIntLE(0, 6)
    if (!entry.counted.has(digest)) entry.more++
    entry.counted.add(digest)
  }
}
