import type { Notice, Notices } from '../model/notices'
import { shorten } from '../values/text'

const SAMPLES = 12
const SAMPLES_OF_A_KIND = 2
/** A message ends with its remedy, so a longer one loses its middle. */
const LONGEST_SAMPLE = 600

/** How many messages of one level a command logged, and the first few of each kind. */
export class Tally {
  count = 0
  readonly samples: string[] = []
  private readonly sampledKinds: string[] = []

  add(message: string, kind = message): void {
    this.count++
    const hasEnough = this.sampledKinds.filter((each) => each === kind).length >= SAMPLES_OF_A_KIND
    const half = LONGEST_SAMPLE / 2
    const sample =
      message.length > LONGEST_SAMPLE
        ? shorten(message, half) + message.slice(-half).replace(/^\S*/, '')
        : message
    if (hasEnough || this.samples.length >= SAMPLES || this.samples.includes(sample)) return

    this.samples.push(sample)
    this.sampledKinds.push(kind)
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
  /** What the plan noted, counted in full. The log shows only the first of each kind. */
  readonly kinds: { level: 'warn' | 'error'; kind: string; count: number }[] = []
  readonly phases: { phase: string; elapsedMs: number }[] = []
  readonly startedAt: number
  reading: Reading = { calls: 0, waitedMs: 0, elapsedMs: 0 }
  private phaseStart: number
  private readonly noticesByMessage = new Map<string, Notice>()

  constructor(private readonly clock: () => number) {
    this.startedAt = clock()
    this.phaseStart = this.startedAt
  }

  /** Call this before they are logged. */
  expect(notices: Notices): void {
    for (const notice of notices.list()) this.noticesByMessage.set(notice.message, notice)
    for (const [kind, { level, shown, more }] of notices.topics)
      this.kinds.push({ level, kind, count: shown.size + more })
  }

  logged(level: 'warn' | 'error', message: string): void {
    const { topic, cases = 1 } = this.noticesByMessage.get(message) ?? {}
    const tally = level === 'warn' ? this.warnings : this.errors
    tally.add(message, topic)
    tally.count += cases - 1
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
