// A `keepApart` card is about an account, so only the data can show that it contradicts a join.
import type { Config } from '../../config/config'
import { describeJoinCard, identityKey } from '../../config/join-cards'
import { type Identity, type ManagedAccount, storedReferences } from '../../model/accounts'
import { errorFromProblems } from '../../model/fusion-error'
import { isAbout, keepApartCardsFor } from '../kept-apart'
import type { Snapshot } from '../snapshot'
import type { KeptTogether } from './kept-together'

/** Throws if a join would give someone an account that `keepApart` says is not theirs. */
export function refuseJoinConflicts(config: Config, snapshot: Snapshot, keptTogether: KeptTogether): void {
  if (keptTogether.folds.length === 0) return

  const problems = config.keepApart.flatMap((card) => {
    const joined = keptTogether.identitiesOf(card.identity)
    const account = joined.length > 0 && snapshot.accounts.find((each) => isAbout(card, each))
    if (!account) return []

    // A holder that is itself kept apart from the account just loses it.
    const forbidden = keepApartCardsFor(config, [account]).map(({ identity }) => identityKey(identity))
    const holder = joined.find(
      (identity) => !forbidden.includes(identityKey(identity.name)) && holds(snapshot, identity, account),
    )
    if (!holder) return []

    const joins = keptTogether.cardsBetween(holder.name, card.identity).map(describeJoinCard)
    const message =
      `${joins.join(' with ')} contradicts ${card.at}, which keeps the account "${card.account}" of source ` +
      `"${card.source}" from "${card.identity}". That account is "${holder.name}"'s. Remove one of the cards.`
    return [{ key: 'keepTogether', message }]
  })
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
}

function holds({ stored }: Snapshot, { id }: Identity, account: ManagedAccount): boolean {
  if (account.identityId) return account.identityId === id

  const references = stored.filter(({ identityId }) => identityId === id).flatMap(storedReferences)
  return references.includes(account.key) || references.includes(account.id)
}
