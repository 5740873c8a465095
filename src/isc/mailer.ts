// Sends email through the tenant's workflow. It can change nothing else, so a dry run may have one.
import type { Config } from '../config/config'
import type { FusionSource } from '../plan/snapshot'
import type { Email } from '../report/email/page'
import { collapseSpaces } from '../values/text'
import type { Connection } from './connection'
import type { IscReader } from './reader'
import { emailWorkflow } from './workflow-definitions'
import { Workflows } from './workflows'

/** ISC limits a workflow's definition and input together. */
const LARGEST_EXECUTION_BYTES = 1_300_000
const ASSUMED_DEFINITION_BYTES = 120_000

export interface Outbox {
  readonly largestBodyBytes: number
  /** Settles once ISC has started the workflow. It never says whether the email arrived. */
  send(addresses: readonly string[], email: Email): Promise<void>
}

export class Mailer {
  private readonly workflows: Workflows

  constructor(
    connection: Connection,
    reader: IscReader,
    private readonly config: Config,
  ) {
    this.workflows = new Workflows(connection, reader)
  }

  /** Creates the workflow on first need, so call this only with something to send. */
  async open(source: FusionSource): Promise<Outbox> {
    const workflow = await this.workflows.prepare(emailWorkflow(this.config, source))
    const ownBytes = workflow.definition
      ? Buffer.byteLength(JSON.stringify(workflow))
      : ASSUMED_DEFINITION_BYTES

    return {
      largestBodyBytes: LARGEST_EXECUTION_BYTES - ownBytes,
      send: (addresses, { subject, body }) =>
        this.workflows.run(workflow, {
          subject: collapseSpaces(subject.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ')),
          body,
          recipients: distinctAddresses(addresses),
        }),
    }
  }
}

function distinctAddresses(addresses: readonly string[]): string[] {
  const byLowerCase = new Map<string, string>()
  for (const address of addresses.map((each) => each.trim())) {
    if (!byLowerCase.has(address.toLowerCase())) byLowerCase.set(address.toLowerCase(), address)
  }
  return [...byLowerCase.values()]
}
