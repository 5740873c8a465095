import type { Config } from '../config/config'
import type { IscReader } from '../isc/reader'
import type { Log } from '../model/log'
import type { RowMaker } from '../model/packed-row'
import type { Progress } from '../model/steps'

/** What every loader works with. */
export interface Loading {
  readonly reader: IscReader
  readonly rows: RowMaker
  readonly config: Config
  readonly log: Log
  readonly progress: (progress: Progress) => void
}
