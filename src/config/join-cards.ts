// What the `keepTogether` cards say among themselves, before any identity is known.
import { asItLooks } from '../values/characters'
import type { Findings } from './findings'
import type { Settings } from './settings/table'

export type JoinCard = Settings['keepTogether'][number]

/** Cards name identities as ISC compares them: in any letter case. */
export function identityKey(name: string): string {
  return asItLooks(name).trim().toLowerCase()
}

export function describeJoinCard({ at, keep, fold }: JoinCard): string {
  return `${at} ("${fold}" into "${keep}")`
}

/** The first card that folds each name. */
export function cardsByFold(cards: readonly JoinCard[]): Map<string, JoinCard> {
  const byFold = new Map<string, JoinCard>()
  for (const card of cards) {
    const fold = identityKey(card.fold)
    if (!byFold.has(fold)) byFold.set(fold, card)
  }
  return byFold
}

/** The card that folds this name, then the card that folds its survivor, and so on. A cycle is walked once. */
export function chainFrom(byFold: ReadonlyMap<string, JoinCard>, name: string): JoinCard[] {
  const chain = new Set<JoinCard>()
  let card = byFold.get(identityKey(name))
  while (card && !chain.has(card)) {
    chain.add(card)
    card = byFold.get(identityKey(card.keep))
  }
  return [...chain]
}

export function checkJoinCards(all: readonly JoinCard[], { errors }: Findings): void {
  const cards = all.filter(({ keep, fold }) => keep && fold)
  const byFold = cardsByFold(cards)
  const inReportedCycle = new Set<JoinCard>()

  for (const card of cards) {
    const first = byFold.get(identityKey(card.fold)) ?? card
    if (identityKey(first.keep) !== identityKey(card.keep)) {
      const message = `${describeJoinCard(first)} and ${describeJoinCard(card)} fold one identity into two. Remove one of them.`
      errors.push({ key: card.at, message })
    }
    if (first !== card || inReportedCycle.has(card)) continue

    const chain = chainFrom(byFold, card.fold)
    if (!chain.some(({ keep }) => identityKey(keep) === identityKey(card.fold))) continue

    for (const link of chain) inReportedCycle.add(link)
    const message =
      chain.length === 1
        ? `${describeJoinCard(card)} folds an identity into itself. Name two identities.`
        : `${chain.map(describeJoinCard).join(' and ')} form a cycle, so nobody would be kept. Remove one of them.`
    errors.push({ key: card.at, message })
  }
}
