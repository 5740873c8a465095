// A row of decisions.csv outlives its review, and must not answer the next one about that account.
import { identityKey } from '../config/join-cards'
import { textIn } from '../model/attributes'
import { FUSION_SOURCE_ID, type Tenant } from '../sandbox/tenant'
import { lazily } from '../values/remember'

/** Part of the stored state. */
export interface AppliedAnswer {
  readonly round: number
  /** The identity's name. Absent for `new`. */
  readonly linkTo?: string
  /** Who was chosen, or else turned down, in a form that outlasts their names: see `originFinder`. */
  readonly about: readonly string[]
  /** It was given before `--fresh` or a pull, and answers the same question once more. */
  readonly mayBeRepeated?: boolean
}

/** A row of decisions.csv. */
export interface DecisionRow {
  readonly source: string
  readonly accountId: string
  /** The identity's name. Absent for `new`. */
  readonly linkTo: string | undefined
  /** Which of the account's reviews it answers. Only a later one than the first needs it. */
  readonly round?: number
}

/** As stored. It goes by the source's name, as the row does: a pull gives the source another id. */
const keyOf = (source: string, accountId: string) => `${source}\n${accountId.trim()}`

export class AppliedAnswers {
  constructor(readonly byAccount = new Map<string, readonly AppliedAnswer[]>()) {}

  /** For a state that starts over. */
  carriedOver(): AppliedAnswers {
    const repeatable = (answers: readonly AppliedAnswer[]) =>
      answers.map((answer) => ({ ...answer, mayBeRepeated: true }))
    return new AppliedAnswers(new Map([...this.byAccount].map(([key, all]) => [key, repeatable(all)])))
  }

  /** The number of the account's next review. A row that has it is known to be a new answer. */
  nextRound(source: string, accountId: string): number {
    const answers = this.byAccount.get(keyOf(source, accountId)) ?? []
    return 1 + Math.max(0, ...answers.map(({ round }) => round))
  }

  has(row: DecisionRow): boolean {
    return this.sameAs(row).length > 0
  }

  /** `about` is whom the row would choose or turn down now. */
  isSpent(row: DecisionRow, about: readonly string[]): boolean {
    return this.sameAs(row).some(
      (earlier) => !earlier.mayBeRepeated || about.some((origin) => !earlier.about.includes(origin)),
    )
  }

  add(row: DecisionRow, about: readonly string[]): void {
    const key = keyOf(row.source, row.accountId)
    const repeated = this.sameAs(row)
    const others = (this.byAccount.get(key) ?? []).filter((answer) => !repeated.includes(answer))
    this.byAccount.set(key, [...others, { round: row.round ?? 1, linkTo: row.linkTo, about }])
  }

  private sameAs({ source, accountId, linkTo = '', round }: DecisionRow): AppliedAnswer[] {
    return (this.byAccount.get(keyOf(source, accountId)) ?? []).filter(
      (answer) =>
        identityKey(answer.linkTo ?? '') === identityKey(linkTo) && answer.round === (round ?? answer.round),
    )
  }
}

/** An identity that a run made is known by the account that it was made from, since its name can go to another. */
export function originFinder(tenant: Tenant): (identityId: string) => string {
  const origins = lazily(() => {
    const people = tenant.accountsOf(FUSION_SOURCE_ID)
    return new Map(
      people.map(({ identityId, attributes }) => [identityId, textIn(attributes, 'originAccount')]),
    )
  })
  return (id) => (tenant.identities.get(id)?.fromFile ? id : (origins().get(id) ?? id))
}
