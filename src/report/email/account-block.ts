// One managed account beside its candidates, as both emails show it.
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, textOf, valueOf } from '../../model/attributes'
import type { Plan } from '../../plan/aggregation'
import type { Candidate } from '../../plan/outcome'
import { type Person, originOf } from '../../plan/person'
import { cardOf, identityOf } from '../../plan/planning'
import { displayNameOf } from '../dry-run/matching-status'
import { accountUrl, identityUrl } from '../links'
import { type Content, type Html, markup } from './html'
import { type Column, MUTED, badge, brief, card, highlighted, link, remark, table } from './parts'

export interface BlockSubject {
  readonly account: ManagedAccount
  /** The account after Map and Define. */
  readonly values: Attributes
  readonly candidates: readonly (Candidate & { values: Attributes })[]
}

const OWN_COLUMNS: Column[] = [{ width: '28%' }, { width: '72%' }]
const COMPARED_COLUMNS: Column[] = [
  { title: 'Attribute', width: '28%' },
  { title: 'This account', width: '36%' },
  { title: 'Candidate', width: '36%' },
]
const SCORE_COLUMNS: Column[] = [
  { title: 'Attribute', width: '28%' },
  { title: 'Algorithm', width: '24%' },
  { title: 'Threshold', width: '20%', align: 'right' },
  { title: 'Value', width: '14%', align: 'right' },
  { title: 'Score', width: '14%', align: 'right' },
]

export const LEGEND = remark(
  'Values that differ are marked, as is a rule below its threshold. Value is how alike two values are, ' +
    'from 0 to 100. Score is the share that this adds to the combined score.',
)

export function nameOf(account: ManagedAccount): string {
  return account.name ?? account.nativeId
}

export function accountLink({ config }: Plan, account: ManagedAccount): Html {
  return link(accountUrl(config.baseurl, account.id), nameOf(account))
}

/** A person with no identity yet is found through the account that they came from. */
export function personLink(plan: Plan, person: Person): Html {
  const { baseurl } = plan.config
  const origin = originOf(person)
  const url = person.identityId
    ? identityUrl(baseurl, person.identityId)
    : origin && accountUrl(baseurl, origin.id)
  return link(url, displayNameOf(plan, person))
}

/** Of the values, it shows only `fusionFormAttributes`: a rule may compare what must not be emailed. */
export function accountBlock(plan: Plan, subject: BlockSubject, note?: Content): Html {
  const { account, values, candidates } = subject
  const ownValues = plan.config.fusionFormAttributes.map((name) => [name, shownValue(values, name)])

  return card([
    markup`<h3 style="margin:0;font-size:16px">${accountLink(plan, account)}</h3>`,
    remark(
      `${account.source.name} · ${cardOf(plan, account).sourceType} source · ${brief(account.nativeId)}`,
    ),
    note,
    candidates.length === 0 && ownValues.length > 0 && table(OWN_COLUMNS, ownValues),
    candidates.map((candidate) => [
      candidateHeading(plan, candidate),
      comparedValues(plan, values, candidate.values),
      scores(candidate),
    ]),
  ])
}

function candidateHeading(plan: Plan, { person, score, isExact }: Candidate): Html {
  // Namesakes differ only in their identity's name.
  const identityName = identityOf(plan, person)?.name
  const isWorthShowing = identityName !== undefined && identityName !== displayNameOf(plan, person)

  const words = [
    markup`<b>${personLink(plan, person)}</b>`,
    isWorthShowing && markup` <span style="color:${MUTED}">${brief(identityName)}</span>`,
    markup` ${badge('plain', `Score ${score}`)}`,
    isExact && markup` ${badge('good', 'Exact')}`,
    !person.identityId && markup` ${badge('warning', 'Deferred')}`,
  ]
  return markup`<div style="margin-top:16px"><span style="color:${MUTED}">Looks like</span> ${words}</div>`
}

function comparedValues({ config }: Plan, own: Attributes, theirs: Attributes): Content {
  const rows = config.fusionFormAttributes.map((name) => {
    const pair = [shownValue(own, name), shownValue(theirs, name)]
    return [name, ...(pair[0] === pair[1] ? pair : pair.map(highlighted))]
  })
  return rows.length > 0 && table(COMPARED_COLUMNS, rows)
}

function scores({ evidence, score: combined, threshold: needed }: Candidate): Html {
  const rules = evidence.map(({ attribute, algorithm, threshold, score, weightedScore, passes }) => {
    if (score === undefined) return [attribute, [algorithm, ' (skipped)'], threshold, '–', '–']
    return [attribute, algorithm, threshold, passes ? score : highlighted(String(score)), weightedScore]
  })
  return table(SCORE_COLUMNS, [
    ...rules,
    [markup`<b>Combined score</b>`, '', needed, '', markup`<b>${combined}</b>`],
  ])
}

function shownValue(values: Attributes, name: string): string {
  return brief(textOf(valueOf(values, name), ', ')) || '–'
}
