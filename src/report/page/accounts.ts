// Every account as the report embeds it: a row for the list, and its details, packed, for when it is chosen.
import { deflateSync } from 'node:zlib'
import type { ManagedAccount } from '../../model/accounts'
import { managedKey } from '../../model/ids'
import {
  type AccountDetail,
  type Columns,
  DETAILS_PER_CHUNK,
  type ReportRow,
  type Scale,
} from '../../model/report-page'
import { type AccountResult, type CandidateResult, accountRefText } from '../../model/results'
import type { Steps } from '../../model/steps'
import type { Plan } from '../../plan/aggregation'
import { draftOf } from '../../plan/refresh/refresh'
import { distinct, inChunks } from '../../values/order'
import { candidateResult } from '../account-result'
import { truthFinder } from '../truth'
import { effectFinder } from './effects'
import { type Acquaintance, lineupOf, shownValue } from './lineup'
import { NearMisses, matchedNobody } from './near-misses'
import { rowOf } from './rows'
import { scaleOf } from './scale'
import type { ReportSubject } from './subject'

interface PackedAccounts {
  readonly scale: Scale | null
  readonly rows: Columns<ReportRow> | null
  /** Each is the JSON of some details, deflated, in base 64. */
  readonly chunks: readonly string[]
}

interface Entry {
  readonly result: AccountResult
  /** Absent if a filter left it out. */
  readonly account: ManagedAccount | undefined
  readonly isMiss: boolean
}

/** It takes a third of the usual time, for a page that is a fifth larger. */
const QUICKEST = 1

export function* packAccounts(subject: ReportSubject): Steps<PackedAccounts> {
  const { plan, results, truth } = subject
  const packer = new ColumnPacker<ReportRow>()
  const chunks: string[] = []
  if (!plan) return { scale: null, rows: null, chunks }

  const entries = entriesOf(plan, results)
  const scale = scaleOf(plan.config, entries.filter(({ isMiss }) => isMiss).length * plan.listed.length)
  const search = scale && new NearMisses(plan, scale.floor)
  const attributes = distinct([...plan.config.comparedAttributes, ...plan.config.fusionFormAttributes])
  const acquaintanceOf = acquaintancesIn(plan)
  const effectsOn = effectFinder(plan)
  const truthAbout = truth && truthFinder(results, truth)

  for (const chunk of inChunks(entries, DETAILS_PER_CHUNK)) {
    yield { task: 'Writing the report', done: chunks.length * DETAILS_PER_CHUNK, total: entries.length }
    const misses = chunk.flatMap(({ account, isMiss }) => (account && isMiss ? account : []))
    const found = search && (yield* search.of(misses))

    const details = chunk.map(({ result, account }): AccountDetail => {
      const nearMisses = account && found?.get(account)?.map((each) => candidateResult(subject, each))
      const own = account ? draftOf(plan, account).values : {}
      const values = attributes.map((attribute) => shownValue(own, attribute))
      const realIdentity = (predicted: string | null | undefined) => truthAbout?.(result, predicted)
      const effects = account ? effectsOn(account, result) : []

      packer.add(rowOf({ result, nearMisses, values, effects, realIdentity }, scale))
      const lineup = lineupOf(own, account ? attributes : [], nearMisses ?? result.candidates, acquaintanceOf)
      return {
        ...lineup,
        // The page shows no candidate's id, and UUIDs do not compress.
        candidates: lineup.candidates.map((candidate) => ({ ...candidate, personId: null })),
        identifiers: identifiersOf(plan, account),
        effects,
      }
    })
    chunks.push(deflateSync(JSON.stringify(details), { level: QUICKEST }).toString('base64'))
  }
  return { scale, rows: packer.columns, chunks }
}

function entriesOf(plan: Plan, results: readonly AccountResult[]): Entry[] {
  const sourceIds = new Map(plan.snapshot.sources.map(({ name, id }) => [name, id]))

  return results.map((result) => {
    const account = plan.accounts.find(managedKey(sourceIds.get(result.source) ?? '', result.accountId))
    return { result, account, isMiss: account !== undefined && matchedNobody(plan, account, result) }
  })
}

function identifiersOf({ people, recipe }: Plan, account: ManagedAccount | undefined): [string, string][] {
  const values = (account && people.ownerOf(account)?.values) ?? {}
  return [...recipe.identifiers].flatMap((attribute): [string, string][] => {
    const value = shownValue(values, attribute)
    return value === null ? [] : [[attribute, value]]
  })
}

function acquaintancesIn({ people }: Plan): (candidate: CandidateResult) => Acquaintance | undefined {
  const byKey = new Map(people.all.map((person) => [person.key, person]))

  return ({ personId }) => {
    const person = personId === null ? undefined : byKey.get(personId)
    const refOf = ({ source, nativeId }: ManagedAccount) =>
      accountRefText({ source: source.name, accountId: nativeId })
    return person && { values: person.values, accounts: person.accounts.map(refOf) }
  }
}

interface GrowingColumn {
  readonly places: Map<unknown, number>
  readonly values: unknown[]
  readonly at: number[]
}

/** Turns rows into columns, which are far smaller as JSON, and quicker to parse. */
class ColumnPacker<Row extends object> {
  private readonly growing = new Map<string, GrowingColumn>()

  add(row: Row): void {
    for (const name in row) {
      let column = this.growing.get(name)
      if (!column) this.growing.set(name, (column = { places: new Map(), values: [], at: [] }))

      const value = row[name]
      const key: unknown = Array.isArray(value) ? JSON.stringify(value) : value
      let place = column.places.get(key)
      if (place === undefined) column.places.set(key, (place = column.values.push(value) - 1))
      column.at.push(place)
    }
  }

  get columns(): Columns<Row> | null {
    if (this.growing.size === 0) return null

    const entries = [...this.growing].map(([name, { values, at }]) => [name, { values, at }])
    return Object.fromEntries(entries) as Columns<Row>
  }
}
