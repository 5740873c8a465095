// Commands that can issue a value run one at a time for each source, in the order in which they came.
import type { Admitted } from './admission'

const AGGREGATION = 'std:account:list'
const ISSUING: readonly Admitted['type'][] = [AGGREGATION, 'std:account:create', 'std:account:enable']

export class Turns {
  private readonly lines = new Map<string, { type: Admitted['type']; ended: Promise<unknown> }[]>()

  /** `work` starts at once, so that it can keep its caller's connection alive, and is told when it may go ahead. */
  async take<Result>(
    { type, source }: Admitted,
    work: (turn: Promise<unknown>) => Promise<Result>,
  ): Promise<Result> {
    const line = this.lines.get(source) ?? []
    // The lock turns a second aggregation away. After waiting, it would read before ISC has stored the first.
    const isTurnedAway = type === AGGREGATION && line.some((earlier) => earlier.type === AGGREGATION)
    if (!ISSUING.includes(type) || isTurnedAway) return work(Promise.resolve())

    const ended = work(Promise.allSettled(line.map((earlier) => earlier.ended)))
    const place = { type, ended }
    this.lines.set(source, [...line, place])
    try {
      return await ended
    } finally {
      const rest = this.lines.get(source)?.filter((other) => other !== place) ?? []
      if (rest.length > 0) this.lines.set(source, rest)
      else this.lines.delete(source)
    }
  }
}
