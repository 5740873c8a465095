// The files in out/. The same state always gives the same bytes.
import { join } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { valueOf } from '../../model/attributes'
import type { Plan } from '../../plan/aggregation'
import { type Account, FUSION_SOURCE_ID, type Tenant } from '../../sandbox/tenant'
import { compareText } from '../../values/order'
import { type AccountResult, identityNameOf } from '../results'
import { REVIEWER_NAME } from '../reviewer'
import type { State } from '../state'
import { toCsv } from './csv'

const TO_FILL_IN = ['decision', 'by', 'comment']

export function peopleIn(tenant: Tenant): Account[] {
  return tenant.accountsOf(FUSION_SOURCE_ID).filter(({ nativeIdentity }) => nativeIdentity !== REVIEWER_NAME)
}

/** Gives each file's path. */
export function writeResultFiles(
  folder: string,
  { tenant, results }: State,
  plan: Plan | undefined,
  reportPieces: readonly string[],
): Record<string, string> {
  const accounts = [...results.values()]
  const write = (name: string, content: string | Buffer) => {
    writeFileAtomic.sync(join(folder, name), content, { mode: 0o600 })
    return join(folder, name)
  }

  return {
    report: write('report.html', Buffer.concat(reportPieces.map((piece) => Buffer.from(piece)))),
    crosswalk: write('crosswalk.csv', crosswalk(accounts)),
    people: write('people.csv', people(tenant)),
    reviews: write('reviews.csv', reviews(tenant, plan)),
    accounts: write(
      'accounts.jsonl',
      Buffer.concat(accounts.map((account) => Buffer.from(`${JSON.stringify(account)}\n`))),
    ),
  }
}

function crosswalk(accounts: readonly AccountResult[]): string {
  return toCsv(
    ['source', 'account_id', 'account_name', 'outcome', 'how', 'person_id', 'identity', 'score', 'reason'],
    accounts.map((row) => [
      row.source,
      row.accountId,
      row.accountName,
      row.outcome,
      row.how,
      row.personId,
      row.identity,
      row.score,
      row.reason,
    ]),
  )
}

function people(tenant: Tenant): string {
  const names = tenant.fusion.schema.attributes.map(({ name }) => name)
  const rows = peopleIn(tenant)
    .sort((a, b) => compareText(a.nativeIdentity, b.nativeIdentity))
    .map((account) => [
      account.nativeIdentity,
      tenant.identityOf(account)?.name,
      ...names.map((name) => valueOf(account.attributes, name)),
    ])
  return toCsv(['person_id', 'identity', ...names], rows)
}

function reviews(tenant: Tenant, plan: Plan | undefined): string {
  const shown = plan?.config.fusionFormAttributes ?? []
  const header = ['source', 'account_id', 'account_name', 'identity', 'score', ...TO_FILL_IN]

  const rows = (plan?.requests ?? []).flatMap(({ account, values, candidates }) =>
    candidates.map((candidate) => [
      account.source.name,
      account.nativeId,
      account.name,
      identityNameOf(tenant, candidate.person),
      candidate.score,
      ...TO_FILL_IN.map(() => ''),
      ...shown.flatMap((name) => [valueOf(values, name), valueOf(candidate.values, name)]),
    ]),
  )
  return toCsv([...header, ...shown.flatMap((name) => [`account.${name}`, `candidate.${name}`])], rows)
}
