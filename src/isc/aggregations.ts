// ISC's own aggregations of a source: when the last one passed, and starting one.
import { isRecord } from '../model/attributes'
import { type Connection, path } from './connection'
import { IscError } from './isc-error'
import { pageFrom } from './paging'
import { quote } from './quote'
import type { WireTask } from './wire'

export class Aggregations {
  constructor(private readonly connection: Connection) {}

  /** 0 if none is found. An event has the source's internal name, which may end in `[source-123]`, or be an older one. */
  async lastPassed(sourceName: string): Promise<number> {
    const numbered = `${sourceName} [source-`.replace(/[^\p{L}\p{N}]/gu, '\\$&')
    const target = `(${quote(`${sourceName} [source]`)} OR ${numbered}*)`
    const query = `operation:AGGREGATE AND status:PASSED AND objects:ACCOUNT AND target.name.exact:${target}`
    const { body } = await this.connection.call({
      method: 'POST',
      path: '/search',
      query: { limit: 1 },
      body: { indices: ['events'], query: { query }, sort: ['-created'] },
    })

    const what = `the aggregations of "${sourceName}"`
    const [event] = pageFrom<{ id: string; created?: string }>(what, body, undefined).rows
    return Date.parse(event?.created ?? '') || 0
  }

  /** Gives the id of its task. */
  async start(sourceId: string, { isOptimized }: { isOptimized: boolean }): Promise<string> {
    const form = new FormData()
    form.set('disableOptimization', String(!isOptimized))

    const { body } = await this.connection.call({
      method: 'POST',
      path: path`/sources/${sourceId}/load-accounts`,
      body: form,
      repeat: 'never',
    })
    if (isRecord(body) && isRecord(body.task) && typeof body.task.id === 'string') return body.task.id
    throw new IscError('ISC named no task for the aggregation.', 202)
  }

  async task(id: string): Promise<WireTask> {
    const { body } = await this.connection.call({ method: 'GET', path: path`/task-status/${id}` })
    return pageFrom<WireTask>(`task ${id}`, [body], undefined).rows[0] as WireTask
  }
}
