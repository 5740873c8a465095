// A case is a new account, or several that keys tie together. It is matched as one, and ends with one person.
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, copyOf, hasValue, textOf, valueOf } from '../../model/attributes'
import type { Steps } from '../../model/steps'
import { compareText, groupBy } from '../../values/order'
import { inWorkingOrder } from '../account-index'
import { whyUnfit } from '../guards/unfit-accounts'
import type { Lead, Ties } from '../keys/ties'
import { goesToMatch } from '../matching/candidates'
import { newcomerOf } from '../matching/matcher'
import type { Newcomer } from '../matching/pool'
import type { Person } from '../person'
import { type Planning, cardOf, makesPeople } from '../planning'
import { draftOf } from '../refresh/refresh'
import type { Vetoes } from './vetoes'

const NONE: readonly never[] = []

export class Case {
  /** The people whom its keys lead to. */
  leads: readonly Lead[] = NONE
  /** Its accounts that a reviewer has just linked. They are not among `accounts`. */
  answered: readonly ManagedAccount[] = NONE
  /** Why it is not one case with the accounts that share its key. It vetoes any link. */
  contradiction: string | undefined
  private made: readonly Newcomer[] | undefined

  /** The first account heads it: a form is about that one, and a person is made from it. */
  constructor(
    private readonly planning: Planning,
    readonly accounts: readonly ManagedAccount[],
  ) {}

  get head(): ManagedAccount {
    return this.accounts[0]!
  }

  /** The person that it would become, with all of its accounts and values. */
  get draft(): Person {
    return this.views[0]!.draft
  }

  /** What Match is asked: each account's values, with the gaps filled from the others'. Most cases have one. */
  get views(): readonly Newcomer[] {
    return (this.made ??= viewsOf(this.planning, this.accounts))
  }

  /** Frees their room, for a case that is unlikely to become a person. Others may hold those of tied accounts. */
  forgetDrafts(): void {
    if (this.accounts.length === 1 && !this.contradiction) this.made = undefined
  }
}

/** One for each account that has no outcome or owner yet, in the working order of their heads. */
export function* casesOf(planning: Planning, ties: Ties, vetoes: Vetoes): Steps<Case[]> {
  const { accounts, people, outcomes } = planning
  const isNew = (account: ManagedAccount) => !people.ownerOf(account) && !outcomes.has(account.key)
  const cases: Case[] = []

  const caseOf = (members: readonly ManagedAccount[]) => {
    const made = new Case(planning, members)
    if (ties.leads.size > 0) made.leads = members.flatMap((account) => ties.leads.get(account) ?? [])
    cases.push(made)
    return made
  }

  for (const group of ties.groups) {
    const members = withHeadFirst(planning, group.filter(isNew))
    const contradiction = vetoes.among(group)

    if (contradiction)
      contest(
        planning,
        members.map((account) => caseOf([account])),
        ties,
        contradiction,
      )
    else if (members.length > 0)
      follow(
        planning,
        caseOf(members),
        group.filter((each) => !isNew(each)),
        ties,
      )
    yield
  }
  for (const account of accounts.all) if (isNew(account) && !ties.shared.has(account)) caseOf([account])
  return cases.sort((a, b) => inWorkingOrder(a.head, b.head))
}

function follow({ people }: Planning, made: Case, answered: readonly ManagedAccount[], ties: Ties): void {
  const via = ties.shared.get(made.head)!
  made.answered = answered
  made.leads = [...answered.map((account) => ({ person: people.ownerOf(account)!, via })), ...made.leads]
}

/** One goes ahead, and a reviewer is asked about the others once it has a person. It is best one that their keys find. */
function contest(planning: Planning, cases: readonly Case[], ties: Ties, contradiction: string): void {
  const hasKey = ({ head }: Case) =>
    planning.config.keyRules.some(({ source }) => source === head.source.name)
  const [first] = cases
    .filter(({ head }) => canBecomeAPerson(planning, head))
    .sort((a, b) => Number(hasKey(a)) - Number(hasKey(b)) || compareText(a.head.key, b.head.key))

  if (!first) return

  for (const each of cases) {
    each.contradiction = `${contradiction}, among the accounts that share its key`
    if (each !== first)
      each.leads = [...each.leads, { person: first.draft, via: ties.shared.get(each.head)! }]
  }
}

function withHeadFirst(planning: Planning, members: ManagedAccount[]): ManagedAccount[] {
  const merits = new Map(
    members.map((account) => [
      account,
      [
        canBecomeAPerson(planning, account),
        makesPeople(planning, account),
        goesToMatch(cardOf(planning, account)),
      ].filter(Boolean).length,
    ]),
  )
  return members.sort((a, b) => merits.get(b)! - merits.get(a)! || inWorkingOrder(a, b))
}

function canBecomeAPerson(planning: Planning, account: ManagedAccount): boolean {
  return makesPeople(planning, account) && !whyUnfit(planning, account, draftOf(planning, account))
}

function viewsOf(planning: Planning, accounts: readonly ManagedAccount[]): Newcomer[] {
  const views = accounts.map((account) => newcomerOf(planning, account))
  if (views.length === 1) return views

  // By key, so that the order of the sources decides nothing.
  const all = [...views]
    .sort((a, b) => compareText(a.account.key, b.account.key))
    .map(({ draft }) => draft.values)
  for (const { draft } of views) {
    draft.values = withGapsFilled(draft.values, all)
    draft.accounts = accounts
  }

  const compared = ({ draft: { values } }: Newcomer) =>
    JSON.stringify(planning.config.comparedAttributes.map((name) => textOf(valueOf(values, name))))
  return [...groupBy(views, compared).values()].map(([first]) => first!)
}

function withGapsFilled(own: Attributes, others: readonly Attributes[]): Attributes {
  const values = copyOf(own)
  for (const [name, value] of others.flatMap((each) => Object.entries(each))) {
    if (name !== '__proto__' && !hasValue(valueOf(values, name))) values[name] = value
  }
  return values
}
