// The connector's own workflows. Customers may have edited them, so one that exists is never overwritten.
import { isRecord, textIn } from '../model/attributes'
import { type Connection, path } from './connection'
import type { IscReader } from './reader'
import type { Token } from './token'
import type { WireWorkflow } from './wire'

export type NewWorkflow = Omit<WireWorkflow, 'id'>

export class Workflows {
  constructor(
    private readonly connection: Connection,
    private readonly reader: IscReader,
  ) {}

  /** Finds the workflow of that name or creates it, and leaves it fit for `run`. */
  async prepare(wanted: NewWorkflow): Promise<WireWorkflow> {
    const workflow = (await this.reader.workflowNamed(wanted.name)) ?? (await this.create(wanted))

    // ISC refuses to test a workflow that is enabled.
    if (workflow.enabled) {
      const body = [{ op: 'replace', path: '/enabled', value: false }]
      await this.connection.call({ method: 'PATCH', path: path`/workflows/${workflow.id}`, body })
    }
    return workflow
  }

  /** A test is a real execution, and needs no client of the workflow's own. Gives the execution's id. */
  async run({ id }: WireWorkflow, input: object): Promise<string | undefined> {
    const { body } = await this.connection.call({
      method: 'POST',
      path: path`/workflows/${id}/test`,
      body: { input },
      repeat: 'never',
    })
    return isRecord(body) ? textIn(body, 'workflowExecutionId') : undefined
  }

  /** Such as `Running`, `Completed` or `Failed`. It is asked once: nobody should wait for this. */
  async statusOf(executionId: string): Promise<string | undefined> {
    const { body } = await this.connection.call({
      method: 'GET',
      path: path`/workflow-executions/${executionId}`,
      retries: false,
    })
    return isRecord(body) ? textIn(body, 'status') : undefined
  }

  /** For a workflow that will call ISC in our name at that time. */
  tokenFor(time: number): Promise<Token> {
    return this.connection.tokens.lastingUntil(time)
  }

  private async create(workflow: NewWorkflow): Promise<WireWorkflow> {
    const reply = await this.connection.call({
      method: 'POST',
      path: '/workflows',
      body: workflow,
      repeat: { unlessFound: () => this.reader.workflowNamed(workflow.name) },
    })
    return reply.body
  }
}
