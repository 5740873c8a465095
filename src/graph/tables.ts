// The files in out/. The same state always gives the same bytes.
import { toCsv } from '../files/csv'
import { jsonLines, privateFile } from '../files/file-change'
import type { ManagedAccount } from '../model/accounts'
import { valueOf } from '../model/attributes'
import type { AccountResult } from '../model/results'
import { identityNameOf } from '../offline/results'
import type { Plan } from '../plan/aggregation'
import type { Tenant } from '../sandbox/tenant'
import { peopleIn } from '../store/people'
import type { State } from '../store/state'
import { compareText } from '../values/order'

const TO_FILL_IN = ['decision', 'by', 'comment']
const REVIEW_COLUMNS = ['source', 'account_id', 'account_name', 'identity', 'score', ...TO_FILL_IN]

/** By the names that `--json` gives them. */
export function resultFiles(
  folder: string,
  state: State,
  plan: Plan | undefined,
  reportPieces: readonly string[],
) {
  const { tenant, results } = state
  const accounts = [...results.values()]
  return {
    report: privateFile(
      folder,
      'report.html',
      Buffer.concat(reportPieces.map((piece) => Buffer.from(piece))),
    ),
    crosswalk: privateFile(folder, 'crosswalk.csv', crosswalk(accounts)),
    people: privateFile(folder, 'people.csv', people(tenant)),
    reviews: privateFile(folder, 'reviews.csv', reviews(state, plan)),
    accounts: privateFile(folder, 'accounts.jsonl', jsonLines(accounts)),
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
  // An attribute keeps its name, and our own column gives way.
  const unclashing = (name: string): string =>
    names.some((each) => each.toLowerCase() === name) ? unclashing(`fusion.${name}`) : name
  return toCsv([...['person_id', 'identity'].map(unclashing), ...names], rows)
}

function reviews({ tenant, applied }: State, plan: Plan | undefined): string {
  const { requests = [], config } = plan ?? {}
  const shown = config?.fusionFormAttributes ?? []
  const roundOf = ({ source, nativeId }: ManagedAccount) => applied.nextRound(source.name, nativeId)
  // It comes last, and only when it is needed, so that rows still fit under a header that was copied earlier.
  const hasRounds = requests.some(({ account }) => roundOf(account) > 1)

  const header = [
    ...REVIEW_COLUMNS,
    ...shown.flatMap((name) => [`account.${name}`, `candidate.${name}`]),
    ...(hasRounds ? ['round'] : []),
  ]
  const rows = requests.flatMap(({ account, values, candidates }) =>
    candidates.map((candidate) => [
      account.source.name,
      account.nativeId,
      account.name,
      identityNameOf(tenant, candidate.person),
      candidate.score,
      ...TO_FILL_IN.map(() => ''),
      ...shown.flatMap((name) => [valueOf(values, name), valueOf(candidate.values, name)]),
      ...(hasRounds ? [roundOf(account)] : []),
    ]),
  )
  return toCsv(header, rows)
}
