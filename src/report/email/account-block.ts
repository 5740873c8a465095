// One managed account beside its candidates, as both emails show it.
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, textOf, valueOf } from '../../model/attributes'
import type { Plan } from '../../plan/aggregation'
import type { Candidate } from '../../plan/outcome'
import { type Person, originOf } from '../../plan/person'
import { cardOf, identityOf } from '../../plan/planning'
import { emailedAttributes } from '../../plan/reviews/shown-values'
import { describeWeight } from '../../review/form-content'
import { ENGLISH, type Texts } from '../../review/texts/texts'
import { displayNameOf } from '../dry-run/matching-status'
import { accountUrl, identityUrl } from '../links'
import { type Content, type Html, markup } from './html'
import {
  type Column,
  MUTED,
  badge,
  brief,
  card,
  highlighted,
  inOwnDirection,
  link,
  remark,
  table,
} from './parts'

export interface BlockSubject {
  readonly account: ManagedAccount
  /** The account after Map and Define. */
  readonly values: Attributes
  readonly candidates: readonly (Candidate & { values: Attributes })[]
}

const OWN_COLUMNS: Column[] = [{ width: '28%' }, { width: '72%' }]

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

/** Of the values, it shows only those that may be emailed. */
export function accountBlock(
  plan: Plan,
  subject: BlockSubject,
  { note, texts = ENGLISH }: { note?: Content; texts?: Texts } = {},
): Html {
  const { account, values, candidates } = subject
  const ownValues = emailedAttributes(plan).map((name) => [name, shownValue(values, name)])

  const whereFrom = [
    inOwnDirection(texts, account.source.name),
    ` · ${texts[`${cardOf(plan, account).sourceType}Source`]} · `,
    inOwnDirection(texts, brief(account.nativeId)),
  ]

  return card([
    markup`<h3 style="margin:0;font-size:16px">${inOwnDirection(texts, accountLink(plan, account))}</h3>`,
    remark(whereFrom),
    note,
    candidates.length === 0 && ownValues.length > 0 && table(OWN_COLUMNS, ownValues, texts),
    candidates.map((candidate) => [
      candidateHeading(plan, candidate, texts),
      comparedValues(plan, values, candidate.values, texts),
      candidate.band ? weights(candidate, texts) : scores(candidate, texts),
    ]),
  ])
}

export function candidateHeading(
  plan: Plan,
  { person, score, isExact }: Candidate,
  texts: Texts,
  { gap = 16 } = {},
): Html {
  // Namesakes differ only in their identity's name.
  const identityName = identityOf(plan, person)?.name
  const isWorthShowing = identityName !== undefined && identityName !== displayNameOf(plan, person)

  const words = [
    markup`<b>${inOwnDirection(texts, personLink(plan, person))}</b>`,
    isWorthShowing &&
      markup` <span style="color:${MUTED}">${inOwnDirection(texts, brief(identityName))}</span>`,
    markup` ${badge('plain', `${texts.score} ${score}`)}`,
    isExact && markup` ${badge('good', texts.exact)}`,
    !person.identityId && markup` ${badge('warning', 'Deferred')}`,
  ]
  return markup`<div style="margin-top:${gap}px"><span style="color:${MUTED}">${texts.looksLike}</span> ${words}</div>`
}

function comparedValues(plan: Plan, own: Attributes, theirs: Attributes, texts: Texts): Content {
  const columns: Column[] = [
    { title: texts.attribute, width: '28%' },
    { title: texts.thisAccount, width: '36%' },
    { title: texts.candidate, width: '36%' },
  ]
  const rows = emailedAttributes(plan).map((name) => {
    const pair = [shownValue(own, name), shownValue(theirs, name)]
    return [name, ...(pair[0] === pair[1] ? pair : pair.map(highlighted))]
  })
  return rows.length > 0 && table(columns, rows, texts)
}

function scores({ evidence, score: combined, threshold: needed }: Candidate, texts: Texts): Html {
  const columns: Column[] = [
    { title: texts.attribute, width: '28%' },
    { title: texts.algorithm, width: '24%' },
    { title: texts.threshold, width: '20%', isNumeric: true },
    { title: texts.value, width: '14%', isNumeric: true },
    { title: texts.score, width: '14%', isNumeric: true },
  ]
  const rules = evidence.map(({ attribute, algorithm, threshold, score, weightedScore, passes }) => {
    if (score === undefined) return [attribute, `${algorithm} (${texts.skipped})`, threshold, '–', '–']
    return [attribute, algorithm, threshold, passes ? score : highlighted(String(score)), weightedScore]
  })
  const total = [markup`<b>${texts.combinedScore}</b>`, '', needed, '', markup`<b>${combined}</b>`]
  return table(columns, [...rules, total], texts)
}

function weights({ evidence, score, comment }: Candidate, texts: Texts): Html {
  const columns: Column[] = [
    { title: texts.attribute, width: '28%' },
    { title: texts.evidence, width: '72%' },
  ]
  const rows = evidence.map((each) => {
    const words = describeWeight(each, texts)
    return [each.attribute, (each.weight ?? 0) < 0 ? highlighted(words) : words]
  })
  const total = [markup`<b>${texts.combinedScore}</b>`, markup`<b>${score} %</b> ${comment ?? ''}`]
  return table(columns, [...rows, total], texts)
}

function shownValue(values: Attributes, name: string): string {
  return brief(textOf(valueOf(values, name), ', ')) || '–'
}
