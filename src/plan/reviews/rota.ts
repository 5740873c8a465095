// Shares the reviews out among a source's reviewers.
import type { StoredForm } from '../../model/forms'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { compareText } from '../../values/order'
import type { Question } from '../intake/intake'
import type { Planning } from '../planning'
import type { Reviewers } from './reviewers'

export class Rota {
  private readonly openCounts = new Map<IdentityId, number>()

  constructor(
    private readonly planning: Planning,
    private readonly reviewers: Reviewers,
    questions: readonly Question[],
  ) {
    for (const reviewer of questions.flatMap(askedAbout)) this.count(reviewer)
  }

  /** `earlier` are the account's forms that have ended. Whoever let one expire comes last. */
  whomToAsk(question: Question, earlier: readonly StoredForm[]): IdentityId[] {
    const all = this.reviewers[question.account.source.rank] ?? []
    const offered = identitiesOffered(question)
    const impartial = all.filter((reviewer) => !offered.includes(reviewer))
    const eligible = impartial.length > 0 ? impartial : all

    const asked = askedAbout(question)
    const free = eligible.filter((reviewer) => !asked.includes(reviewer))
    const { reviewersPerForm } = this.planning.config
    if (reviewersPerForm === undefined) return free

    const before = earlier.flatMap(({ instances }) => instances.map(({ recipient }) => recipient))
    const loadOf = (reviewer: IdentityId) => this.openCounts.get(reviewer) ?? 0
    const chosen = free
      .sort(
        (a, b) =>
          Number(before.includes(a)) - Number(before.includes(b)) ||
          loadOf(a) - loadOf(b) ||
          compareText(a, b),
      )
      .slice(0, Math.max(0, reviewersPerForm - (eligible.length - free.length)))
    for (const reviewer of chosen) this.count(reviewer)
    return chosen
  }

  private count(reviewer: IdentityId): void {
    this.openCounts.set(reviewer, (this.openCounts.get(reviewer) ?? 0) + 1)
  }
}

export function askedAbout({ pending }: Question): IdentityId[] {
  return pending?.open.flatMap(({ instance }) => instance.recipient ?? []) ?? []
}

/** The identities on the form, whether or not they still have a Fusion account. */
export function identitiesOffered({ pending, candidates }: Question): IdentityId[] {
  if (pending) return pending.open.flatMap(({ instance }) => candidatesOn(instance))
  return candidates.flatMap(({ person }) => person.identityId ?? [])
}
