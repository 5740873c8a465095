import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client'
import { VERSION } from '../src/model/build'

/** No label names a tenant or comes from a request unchecked: anyone who reaches the port can read them. */
export class Metrics {
  readonly registry = new Registry()

  readonly commands = new Counter({
    name: 'fusion_proxy_commands_total',
    help: 'Commands that have ended.',
    labelNames: ['command', 'outcome'],
    registers: [this.registry],
  })

  readonly seconds = new Histogram({
    name: 'fusion_proxy_command_duration_seconds',
    help: 'How long commands took.',
    labelNames: ['command'],
    buckets: [0.5, 1, 5, 15, 60, 300, 900, 3600, 14_400],
    registers: [this.registry],
  })

  readonly refusals = new Counter({
    name: 'fusion_proxy_refusals_total',
    help: 'Requests that were turned away before any work.',
    labelNames: ['status'],
    registers: [this.registry],
  })

  readonly running = new Gauge({
    name: 'fusion_proxy_commands_running',
    help: 'Commands that are running now.',
    registers: [this.registry],
  })

  readonly lastSuccess = this.bySource(
    'last_success_timestamp_seconds',
    'When an aggregation last succeeded.',
  )
  readonly lastFailure = this.bySource('last_failure_timestamp_seconds', 'When an aggregation last failed.')
  readonly openReviews = this.bySource('open_reviews', 'The reviews that the last aggregation left open.')

  constructor(maxCommands: number) {
    const limit = { name: 'fusion_proxy_commands_limit', help: 'The most commands that may run at once.' }
    new Gauge({ ...limit, registers: [this.registry] }).set(maxCommands)
    const info = { name: 'fusion_proxy_build_info', help: 'Always 1.', labelNames: ['version'] }
    new Gauge({ ...info, registers: [this.registry] }).set({ version: VERSION }, 1)
    collectDefaultMetrics({ register: this.registry })
  }

  /** The label is the source's `spConnectorInstanceId`, which names no tenant. */
  private bySource(name: string, help: string): Gauge {
    return new Gauge({
      name: `fusion_proxy_${name}`,
      help,
      labelNames: ['source'],
      registers: [this.registry],
    })
  }
}
