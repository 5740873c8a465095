export interface Notice {
  level: 'error' | 'warn'
  message: string
}

const SHOWN_PER_TOPIC = 20

/**
 * What planning has to say, kept as data because planning does no I/O.
 * One bad setting can affect every account, so each topic shows its first cases and counts the rest.
 */
export class Notices {
  private readonly topics = new Map<string, { level: Notice['level']; shown: Set<string>; more: number }>()

  warn(topic: string, message: string): void {
    this.add('warn', topic, message)
  }

  error(topic: string, message: string): void {
    this.add('error', topic, message)
  }

  /** Takes over what a trial has noted, once its result stands. */
  adopt(other: Notices): void {
    for (const [topic, { level, shown, more }] of other.topics) {
      for (const message of shown) this.add(level, topic, message)
      const entry = this.topics.get(topic)
      if (entry) entry.more += more
    }
  }

  list(): Notice[] {
    return [...this.topics].flatMap(([topic, { level, shown, more }]) => {
      const messages = more > 0 ? [...shown, `${topic}: ${more} more like the above.`] : [...shown]
      return messages.map((message) => ({ level, message }))
    })
  }

  private add(level: Notice['level'], topic: string, message: string): void {
    const entry = this.topics.get(topic) ?? { level, shown: new Set<string>(), more: 0 }
    this.topics.set(topic, entry)

    if (entry.shown.size < SHOWN_PER_TOPIC) entry.shown.add(message)
    else if (!entry.shown.has(message)) entry.more++
  }
}
