import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client'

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

  constructor(maxCommands: number) {
    const limit = { name: 'fusion_proxy_commands_limit', help: 'The most commands that may run at once.' }
    new Gauge({ ...limit, registers: [this.registry] }).set(maxCommands)
    collectDefaultMetrics({ register: this.registry })
  }
}
