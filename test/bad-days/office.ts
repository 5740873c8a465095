// The workspace that the operator keeps: its config, the exports, and the commands.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stringify } from 'csv-stringify/sync'
import { FusionError, describeProblem } from '../../src/model/fusion-error'
import { logTo } from '../../src/model/log'
import { fuse } from '../../src/tasks/run/run'
import { ROSTERS, SOURCES } from './truth'

const COLUMNS = { HR: ['born', 'dept', 'status'], Temps: ['born', 'dept', 'status'], Directory: ['staffNo'] }
/** No column, so it is not written. */
const HUMAN = Symbol('human')
const AS_A_NAME = { case: 'lower', normalize: true, spaces: true }

const WEIGHTED = {
  matchingConfigs: [
    { attribute: 'first', algorithm: 'name-matcher', fusionScore: 40 },
    { attribute: 'last', algorithm: 'name-matcher', fusionScore: 60 },
    { attribute: 'born', algorithm: 'lig3', fusionScore: 100, skipMatchIfMissing: true },
  ],
  fusionAverageScore: 70,
  fusionMergingExactMatch: true,
}
const LEARNED = {
  matchModel: 'learned',
  matchAttributes: ['first', 'last', 'born'].map((attribute) => ({ attribute })),
  matchAutoLink: true,
}

export class Office {
  readonly directory = mkdtempSync(join(tmpdir(), 'fusion-bad-days-'))
  readonly options = { directory: this.directory, overrides: [] }
  /** The order of the source cards. */
  order = [...SOURCES]
  /** Whose each row of the files is, after any misdeed. */
  exported = []
  /** What the commands of this step have said. */
  said = []
  readonly watcher = {
    warn: (problem) => this.said.push(describeProblem(problem)),
    log: logTo((level, message) => ['warn', 'error'].includes(level) && this.said.push(message)),
  }

  /** The seed's last four bits choose the match model, `deleteEmpty`, whether links are correlated, and whether there is a scope. */
  constructor(
    private readonly seed,
    private readonly truth,
  ) {}

  path(name) {
    return join(this.directory, name)
  }

  /** `cards` are those that commands have added to the config. `spoil` may change the config and the tables. */
  writeFiles(cards, spoil = (_files) => {}) {
    const tables = Object.fromEntries(
      SOURCES.map((source) => {
        const columns = ['id', 'first', 'last', ...COLUMNS[source]]
        const cellsOf = (row) => ({
          ...Object.fromEntries(columns.map((column) => [column, row[column]])),
          [HUMAN]: row.human,
        })
        return [source, this.truth.rowsIn(source).map(cellsOf)]
      }),
    )
    const files = { config: { ...this.config(), ...cards }, tables }
    spoil(files)
    this.exported = SOURCES.flatMap((source) =>
      tables[source].map((row) => ({ source, id: row.id, human: row[HUMAN] })),
    )

    const write = (name, rows, columns?) =>
      writeFileSync(this.path(name), stringify(rows, { header: true, columns }))
    for (const source of SOURCES) write(`${source}.csv`, files.tables[source])
    write('people.csv', this.truth.identities, ['login', 'username', 'first', 'last', 'born', 'state'])
    writeFileSync(this.path('fusion.json'), JSON.stringify(files.config))
  }

  run(...overrides) {
    return this.attempt(() => fuse({ ...this.options, overrides, mode: 'until-settled' }, this.watcher))
  }

  /** False if the command failed. Only a disk that is made to fail may give an error that is not ours. */
  async attempt(command) {
    try {
      await command()
      return true
    } catch (error) {
      if (!(error instanceof FusionError) && !['ENOSPC', 'EIO'].includes(error.code)) throw error
      this.said.push(`failed: ${error.message}`)
      return false
    }
  }

  close() {
    rmSync(this.directory, { recursive: true, force: true })
  }

  private config() {
    const correlationMode = this.seed & 4 ? 'none' : 'correlate'
    const cardOf = (name) =>
      name === 'Directory'
        ? { name, correlationMode, sourceType: 'orphan' }
        : { name, correlationMode, activeWhen: "attributes.status == 'Active'" }

    return {
      workspace: {
        version: 1,
        identities: { file: 'people.csv', name: 'login' },
        sources: Object.fromEntries(SOURCES.map((name) => [name, { file: `${name}.csv`, id: 'id' }])),
      },
      identityScopeQuery: this.seed & 8 ? undefined : 'attributes.state:active',
      sources: this.order.map(cardOf),
      normalAttributeDefinitions: [{ name: 'born', expression: '$Normalize.date($born).substring(0, 10)' }],
      uniqueAttributeDefinitions: [
        { name: 'id', expression: 'P$counter', useIncrementalCounter: true },
        { name: 'name', expression: '${first}.${last}', ...AS_A_NAME },
        { name: 'username', expression: '$first.substring(0, 1)$last', maxLength: 6, ...AS_A_NAME },
      ],
      ...(this.seed & 1 ? WEIGHTED : LEARNED),
      deleteEmpty: Boolean(this.seed & 2),
      fusionFormAttributes: ['first', 'last', 'born'],
      fusionReviewEmail: 'digest',
      linkKeys: [
        { source: 'Directory', attribute: 'staffNo', searchIn: ROSTERS.map((name) => `${name}::id`) },
      ],
    }
  }
}
