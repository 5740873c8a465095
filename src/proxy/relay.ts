// Passes a reply's values on to ISC, in whichever shape the server wrote them.
import { type Attributes, isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'

/** What ISC takes from a command, besides outputs and keep-alives. */
export interface SourceUpdates {
  readonly saveState: (state: unknown) => void
  readonly patchConfig: (patches: unknown) => void
}

export interface Recipient extends SourceUpdates {
  /** Settles once the host can take more. */
  readonly send: (output: object) => void | Promise<void>
  readonly keepAlive: () => void
}

export class Relay {
  sent = 0
  hasSeenEnd = false
  private bareEmptyObjects = 0

  constructor(private readonly recipient: Recipient) {}

  /** Waits only when ISC is behind. Under the SDK's async context, a promise for each account is costly. */
  async passAll(values: Iterable<unknown>): Promise<void> {
    for (const value of values) {
      const backlog = this.pass(value)
      if (backlog) await backlog
    }
  }

  /** Among other items `{}` is filler. Alone, it is the whole reply of a connection test. */
  async finish(): Promise<void> {
    if (this.sent === 0 && this.bareEmptyObjects === 1) await this.send({})
  }

  private pass(value: unknown): void | Promise<void> {
    if (value === undefined || value === null) return undefined
    if (Array.isArray(value)) return this.passAll(value)
    if (!isRecord(value))
      throw new FusionError('failed', `The proxy server sent a ${typeof value} where an object belongs.`)

    // Entitlements and the dry run's summary have a `type` too, so only `data` marks an envelope.
    if ('data' in value) return this.open(value)
    if (Object.keys(value).length > 0) return this.send(value)

    this.bareEmptyObjects++
    return undefined
  }

  private open({ type, data, end }: Attributes): void | Promise<void> {
    switch (type) {
      case undefined:
        return this.pass(data)
      case 'output':
        return isRecord(data) ? this.send(data) : this.pass(data)
      case 'keepAlive':
        this.hasSeenEnd ||= end === true
        return end === true ? undefined : this.recipient.keepAlive()
      case 'state':
        return this.recipient.saveState(data)
      case 'config':
        return this.recipient.patchConfig(data)
      default:
        // Skipping it could drop a person, and sending it could invent one.
        throw new FusionError(
          'failed',
          `The proxy server sent an envelope of the unknown type ${JSON.stringify(type)}. Upgrade the connector in ISC.`,
        )
    }
  }

  private send(output: object): void | Promise<void> {
    this.sent++
    return this.recipient.send(output)
  }
}
