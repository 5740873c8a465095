// What Match compares, under either model.
import type { Kind } from '../model/kinds'
import type { Findings } from './findings'
import type { Settings } from './settings/table'

export interface ComparedCard {
  readonly at: string
  readonly attribute: string
  /** Only the learned model has kinds, and it tells them itself unless the card does. */
  readonly kind?: Kind | undefined
}

/** More would not fit in the 16 KB that the stored model may take. */
const MOST_ATTRIBUTES = 30

export function comparedCards(settings: Settings): readonly ComparedCard[] {
  const rules = settings.matchingConfigs.map(({ at, attribute }) => ({ at, attribute }))
  if (settings.matchModel === 'weighted') return rules

  const cards = settings.matchAttributes.length > 0 ? settings.matchAttributes : rules
  return cards.filter((card) => cards.find(({ attribute }) => attribute === card.attribute) === card)
}

export function checkLearnedModel(settings: Settings, { errors, warnings }: Findings): void {
  if (settings.matchModel !== 'learned') return
  const cards = comparedCards(settings)

  if (cards.length === 0) {
    const message =
      'The learned model has nothing to compare. Name some attributes, such as the names and the date of birth.'
    errors.push({ key: 'matchAttributes', message })
  }
  if (cards.length > MOST_ATTRIBUTES) {
    const message = `The learned model compares ${MOST_ATTRIBUTES} attributes at most. Keep those that tell people apart.`
    errors.push({ key: 'matchAttributes', message })
  }
  for (const { at, attribute } of settings.matchAttributes.filter((card) => !cards.includes(card))) {
    warnings.push({
      key: at,
      message: `This card is ignored: an earlier one already compares "${attribute}".`,
    })
  }
  if (settings.matchLinkProbability <= settings.matchReviewProbability) {
    const message = `It must be above matchReviewProbability, which is ${settings.matchReviewProbability}.`
    errors.push({ key: 'matchLinkProbability', message })
  }
}
