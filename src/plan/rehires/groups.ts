// Accounts that belong to nobody and share a rehire key are one person. One goes to Match, and the others follow it.
import { BATCH_SIZE } from '../../match/index/layout'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { candidatesOn } from '../../review/answer'
import { inChunks } from '../../values/concurrency'
import { distinct } from '../../values/order'
import { inWorkingOrder } from '../account-index'
import { whyUnfit } from '../guards/unfit-accounts'
import { goesToMatch } from '../matching/candidates'
import { makesPeople } from '../matching/look-alikes'
import { newcomerOf } from '../matching/matcher'
import { isWithheld } from '../outcome'
import type { Person } from '../person'
import { type Planning, cardOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { type Rehiring, settleByKey } from './verdict'

export class Groups {
  private readonly byMember = new Map<ManagedAccount, ManagedAccount[]>()
  private readonly ties = new Map<ManagedAccount, string>()
  private open: ManagedAccount[][] = []

  /** `via` says which key they share. */
  tie(a: ManagedAccount, b: ManagedAccount, via: string): void {
    const [ofA, ofB] = [this.groupOf(a, via), this.groupOf(b, via)]
    if (ofA === ofB) return

    const [larger, smaller] = ofA.length >= ofB.length ? [ofA, ofB] : [ofB, ofA]
    for (const account of smaller) {
      larger.push(account)
      this.byMember.set(account, larger)
    }
  }

  /**
   * Puts each group in the order in which its members go to Match. First is one that matches a known person,
   * or the group would become that person a second time. Next is one that can become a person.
   */
  *lineUp({ planning, known }: Rehiring): Steps {
    this.open = distinct(this.byMember.values())
    const founders = new Set(
      this.open
        .flat()
        .filter(
          (account) =>
            makesPeople(planning, account) && !whyUnfit(planning, account, draftOf(planning, account)),
        ),
    )
    for (const group of this.open)
      group.sort((a, b) => Number(founders.has(b)) - Number(founders.has(a)) || inWorkingOrder(a, b))

    const followers = this.open
      .flatMap((group) => group.slice(1))
      .filter((account) => isFree(planning, account) && goesToMatch(cardOf(planning, account)))
    const matching = new Set<ManagedAccount>()

    for (const batch of inChunks(followers, BATCH_SIZE)) {
      const found = yield* known.search(batch.map((account) => newcomerOf(planning, account)))
      for (const [at, account] of batch.entries()) {
        if (found[at]?.candidates.length) matching.add(account)
      }
    }
    for (const group of this.open) group.sort((a, b) => Number(matching.has(b)) - Number(matching.has(a)))
  }

  /** False while another of its group has to go to Match first. */
  hasItsTurn(planning: Planning, account: ManagedAccount): boolean {
    const group = this.byMember.get(account)
    return !group || group.find((member) => isFree(planning, member)) === account
  }

  /** Settles those whose group has found its person, or is held up. */
  *settleFollowers(rehiring: Rehiring): Steps {
    this.open = this.open.filter((group) => group.some((account) => mayFollow(rehiring.planning, account)))
    for (const group of this.open) yield* this.follow(rehiring, group)
  }

  private groupOf(account: ManagedAccount, via: string): ManagedAccount[] {
    if (!this.ties.has(account)) this.ties.set(account, via)
    const group = this.byMember.get(account) ?? [account]
    this.byMember.set(account, group)
    return group
  }

  private *follow(rehiring: Rehiring, group: readonly ManagedAccount[]): Steps {
    const { planning, matcher } = rehiring
    const { outcomes } = planning
    const undecided = group.find(({ key }) => isWithheld(outcomes.get(key)))
    const owners = distinct(group.flatMap((account) => ownerOf(planning, account) ?? []))

    for (const account of group.filter((member) => mayFollow(planning, member))) {
      const via = this.ties.get(account) ?? ''
      const people = owners.filter((person) => !isRuledOut(rehiring, account, person))

      if (undecided) {
        const person = draftOf(planning, undecided)
        const candidates = [{ person, ...matcher.compare(newcomerOf(planning, account), person) }]
        const rehire = `It shares a rehire key with ${labelOf(undecided)} (${via}), which has to be settled first.`
        outcomes.set(account.key, { kind: 'deferred', analysis: { candidates, comparisons: 1 }, rehire })
      } else if (people.length > 0) {
        yield* settleByKey(rehiring, account, people, via)
      }
      yield
    }
  }
}

/** A dry run leaves an automatic link unmade, so it shows only in the outcome. */
function ownerOf({ outcomes }: Planning, { key }: ManagedAccount): Person | undefined {
  const outcome = outcomes.get(key)
  return outcome && 'person' in outcome ? outcome.person : undefined
}

/** A reviewer who chose none of a form's candidates has said nothing of anyone else. */
function isRuledOut(
  { planning, reviews }: Rehiring,
  account: ManagedAccount,
  { identityId }: Person,
): boolean {
  if (!identityId) return false

  const instances = reviews.get(account.key)?.forms.flatMap((form) => form.instances) ?? []
  const wasOffered = instances
    .flatMap(candidatesOn)
    .some((id) => planning.keptTogether.areOne(id, identityId))
  return wasOffered || planning.keptApart.forbids(account, identityId)
}

/** An account that is none of the known people may still be the new person whom its group becomes. */
function mayFollow(planning: Planning, account: ManagedAccount): boolean {
  return isFree(planning, account) || planning.outcomes.get(account.key)?.kind === 'unmatched'
}

function isFree({ outcomes }: Planning, { key }: ManagedAccount): boolean {
  return !outcomes.has(key)
}
