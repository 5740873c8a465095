// Sends email through the tenant's workflow. It can change nothing else, so a dry run may have one.
import type { Config } from '../config/config'
import type { Log } from '../model/log'
import type { FusionSource } from '../plan/snapshot'
import type { Email } from '../report/email/page'
import { inChunks } from '../values/order'
import { collapseSpaces } from '../values/text'
import type { Connection } from './connection'
import type { IscReader } from './reader'
import { emailWorkflow } from './workflow-definitions'
import { Workflows } from './workflows'

/** ISC limits a workflow's definition and input together. */
const LARGEST_EXECUTION_BYTES = 1_300_000
const ASSUMED_DEFINITION_BYTES = 120_000
const MOST_RECIPIENTS = 10

export interface Outbox {
  readonly largestBodyBytes: number
  /** Settles once ISC has started the workflow. It never says whether the email arrived. */
  send(addresses: readonly string[], email: Email): Promise<void>
}

export class Mailer {
  private readonly workflows: Workflows
  private lastRun: { workflow: string; executionId: string | undefined } | undefined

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
      send: async (addresses, { subject, body }) => {
        // ISC may read a subject as Velocity, and a subject cannot have entities.
        const plainSubject = collapseSpaces(
          subject.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ').replace(/[#$]/g, ''),
        )
        for (const recipients of inChunks(distinctAddresses(addresses), MOST_RECIPIENTS)) {
          const executionId = await this.workflows.run(workflow, { subject: plainSubject, body, recipients })
          this.lastRun = { workflow: workflow.name, executionId }
        }
      },
    }
  }

  /** Call this when all is sent. One call stands for all emails, which mostly fail for one reason. */
  async warnIfLastFailed(log: Log): Promise<void> {
    const { workflow, executionId } = this.lastRun ?? {}
    this.lastRun = undefined
    const status = executionId && (await this.workflows.statusOf(executionId).catch(() => undefined))
    if (status === 'Failed')
      log.warn(
        `The last email was not sent, and others may not have been: the workflow "${workflow}" failed. See its execution ${executionId} in ISC.`,
      )
  }
}

function distinctAddresses(addresses: readonly string[]): string[] {
  const byLowerCase = new Map<string, string>()
  for (const address of addresses.map((each) => each.trim())) {
    if (!byLowerCase.has(address.toLowerCase())) byLowerCase.set(address.toLowerCase(), address)
  }
  return [...byLowerCase.values()]
}
