import { shorten } from '../values/text'

const SAMPLES = 6
const LONGEST_SAMPLE = 180

/** How many messages of one level a command logged, and the first few. */
export class Tally {
  count = 0
  readonly samples: string[] = []

  add(message: string): void {
    this.count++
    const sample = shorten(message, LONGEST_SAMPLE)
    if (this.samples.length < SAMPLES && !this.samples.includes(sample)) this.samples.push(sample)
  }
}

/** What it took to load and plan. `waitedMs` adds up the times that ISC took to reply. */
export interface Reading {
  readonly calls: number
  readonly waitedMs: number
  readonly elapsedMs: number
}

/** What a command's summary tells of how it went. */
export class Diagnostics {
  readonly warnings = new Tally()
  readonly errors = new Tally()
  readonly phases: { phase: string; elapsedMs: number }[] = []
  readonly startedAt: number
  reading: Reading = { calls: 0, waitedMs: 0, elapsedMs: 0 }
  private phaseStart: number

  constructor(private readonly clock: () => number) {
    this.startedAt = clock()
    this.phaseStart = this.startedAt
  }

  endReading(traffic: Omit<Reading, 'elapsedMs'>): void {
    this.reading = { ...traffic, elapsedMs: this.clock() - this.startedAt }
  }

  endPhase(phase: string): void {
    const now = this.clock()
    this.phases.push({ phase, elapsedMs: now - this.phaseStart })
    this.phaseStart = now
  }
}

export function formatMemory(bytes: number): string {
  return `${(bytes / 1024 / 1024).toFixed(2)} MB`
}

/** `115MS`, `12.3S`, `2M 5S` or `1H 2M 5S`. */
export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)}MS`
  if (ms < 60_000) return `${(Math.floor(ms / 100) / 10).toFixed(1)}S`

  const seconds = Math.floor(ms / 1000)
  const hours = Math.floor(seconds / 3600)
  const minutes = Math.floor(seconds / 60) % 60
  return [hours && `${hours}H`, minutes && `${minutes}M`, `${seconds % 60}S`].filter(Boolean).join(' ')
}
