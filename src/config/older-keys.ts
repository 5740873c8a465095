// Turns what older connectors stored into today's keys. The stored config itself is never rewritten.
import { type Attributes, isRecord, isTrue } from '../model/attributes'
import { errorFromProblems } from '../model/fusion-error'
import type { Findings } from './findings'

const RETIRED_SWITCHES = {
  fusionMergingIdentical: 'To link exact matches without review, turn on fusionMergingExactMatch.',
  correlateOnAggregation: 'To correlate accounts, set correlationMode to "correlate" on each source.',
}

export function withCurrentKeys(stored: Attributes, findings: Findings): Attributes {
  refuseVersion1(stored)

  for (const [key, instead] of Object.entries(RETIRED_SWITCHES)) {
    if (isTrue(stored[key]))
      findings.warnings.push({ key, message: `This NG 2.0 setting has no effect. ${instead}` })
  }
  const sources = Array.isArray(stored.sources) ? stored.sources.map(currentSourceCard) : stored.sources
  return {
    ...stored,
    sources,
    // In a JSON file, 2.2 is easily written as a number.
    ngVersion: typeof stored.ngVersion === 'number' ? String(stored.ngVersion) : stored.ngVersion,
    ...splitDefinitions(stored, findings),
    processingWait: waitInSeconds(stored),
    // Sources have always run with any level while nothing was posted.
    externalLoggingLevel: isTrue(stored.externalLoggingEnabled) ? stored.externalLoggingLevel : undefined,
  }
}

/** An older proxy client forwards this in milliseconds. */
function waitInSeconds({ isProxy, processingWait }: Attributes): unknown {
  return isTrue(isProxy) && Number(processingWait) >= 1000 ? Number(processingWait) / 1000 : processingWait
}

function refuseVersion1({ sources }: Attributes): void {
  if (!Array.isArray(sources) || !sources.some((source) => typeof source === 'string')) return

  const message =
    'It lists bare names, as Identity Fusion 1.x did. Such a source is migrated to a new one, not upgraded in ' +
    'place: see docs/migrating-from-1x.md. In a new config, write each source as {"name": "HR"}.'
  throw errorFromProblems('bad-config', [{ key: 'sources', message }])
}

function currentSourceCard(card: unknown): unknown {
  if (!isRecord(card)) return card
  return {
    ...card,
    aggregationMode: card.aggregationMode ?? (isTrue(card.forceAggregation) ? 'before' : undefined),
    // Sources have always run on the default when this was no usable number.
    aggregationTimeout: Number(card.aggregationTimeout) >= 0 ? card.aggregationTimeout : undefined,
  }
}

/** NG 2.0 kept one list of definitions, each with a type. */
function splitDefinitions(stored: Attributes, findings: Findings): Attributes {
  const { attributeDefinitions, normalAttributeDefinitions, uniqueAttributeDefinitions } = stored
  const hasCurrentLists = Boolean(normalAttributeDefinitions ?? uniqueAttributeDefinitions)
  if (hasCurrentLists || !Array.isArray(attributeDefinitions) || attributeDefinitions.length === 0) return {}

  findings.warnings.push({
    key: 'attributeDefinitions',
    message:
      'This NG 2.0 list is read only while normalAttributeDefinitions and uniqueAttributeDefinitions are both ' +
      'absent. Enter all its definitions there before you save the form.',
  })

  const definitions = attributeDefinitions.filter(isRecord)
  const isNormal = ({ type }: Attributes) => (type ?? 'normal') === 'normal'
  return {
    normalAttributeDefinitions: definitions.filter(isNormal),
    uniqueAttributeDefinitions: definitions
      .filter((definition) => !isNormal(definition))
      .map((definition) => ({
        ...definition,
        useIncrementalCounter: definition.type === 'counter',
        expression: definition.type === 'uuid' ? '$UUID' : definition.expression,
      })),
  }
}
