// Settles the kind of each attribute that the learned model compares.
import type { ComparedAttribute } from '../../match/learned/profile'
import { isMonthFirst } from '../../match/learned/date-digits'
import { detectKind } from '../../match/learned/kinds'
import { sampleOf } from '../../match/learned/sample'
import type { StoredModel } from '../../match/learned/stored-model'
import { goesToMatch } from '../matching/candidates'
import type { Person } from '../person'
import { type Planning, cardOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { itemsIn } from '../../model/attributes'

const SAMPLE = 500

/** A pinned model keeps its kinds. */
export function attributesToCompare(
  planning: Planning,
  known: readonly Person[],
  pinned: StoredModel | undefined,
): ComparedAttribute[] {
  const people = sampleOf(known, SAMPLE).map(({ values }) => values)
  const accounts = planning.accounts.all.filter((account) => goesToMatch(cardOf(planning, account)))
  const drafts = sampleOf(accounts, SAMPLE).map((account) => draftOf(planning, account).values)

  return planning.config.comparedCards.map(({ attribute, kind }) => {
    const textsOf = (rows: typeof people) => rows.flatMap((values) => itemsIn(values, attribute))

    // A person has several accounts, among which an identifier repeats.
    const [ofPeople, ofAccounts] = [textsOf(people), textsOf(drafts)]
    const telling = ofPeople.length >= ofAccounts.length / 10 ? ofPeople : ofAccounts
    const pinnedKind = pinned?.attributes.find((each) => each.attribute === attribute)?.kind
    return {
      attribute,
      kind: kind ?? pinnedKind ?? detectKind(attribute, telling),
      isMonthFirst: isMonthFirst([...ofPeople, ...ofAccounts]),
    }
  })
}
