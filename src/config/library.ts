import type { Library } from '../expression/library'
import type { Findings } from './findings'
import type { Settings } from './settings/table'

export function libraryOf(
  settings: Settings,
  known: Pick<Library, 'ngVersion' | 'tenant'>,
  findings: Findings,
): Library {
  const definitions = [...settings.normalAttributeDefinitions, ...settings.uniqueAttributeDefinitions]

  return {
    ngVersion: known.ngVersion,
    tenant: known.tenant,
    tables: byName(settings.lookupTables, ({ csv }) => csv, findings),
    named: byName(settings.namedExpressions, ({ expression }) => expression, findings),
    sources: settings.sources.map(({ name }) => name),
    attributes: [
      ...settings.attributeMaps.map(({ newAttribute }) => newAttribute),
      ...definitions.map(({ name }) => name),
    ],
  }
}

function byName<Card extends { name: string; at: string }>(
  cards: readonly Card[],
  textOf: (card: Card) => string,
  { errors }: Findings,
): Map<string, string> {
  const texts = new Map<string, string>()
  for (const card of cards) {
    if (texts.has(card.name))
      errors.push({
        key: `${card.at}.name`,
        message: `Two cards are called "${card.name}". Rename or remove one.`,
      })
    texts.set(card.name, textOf(card))
  }
  return texts
}
