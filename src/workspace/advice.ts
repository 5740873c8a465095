// What only shows when the config is read beside the data: a slip here would silently match nobody.
import type { Config } from '../config/config'
import type { Findings } from '../config/findings'
import { referencesIn } from '../config/references'
import { CONTEXT_VARIABLES } from '../define/scope'
import { namesLike } from '../expression/loose-names'
import { type Problem, messageOf } from '../model/fusion-error'
import { STANDARD_ATTRIBUTES } from '../model/schema'
import type { IdentityRow, SourceFeed } from '../sandbox/feed'
import { compileIdentitySearch } from '../sandbox/pulled'
import { compileAccountFilter } from '../sandbox/routes/accounts'
import { type Identity, identityIdFor } from '../sandbox/tenant'
import { counted } from '../values/counts'
import { didYouMean } from '../values/nearest'

/** The queries that ISC, and so the sandbox, evaluates. */
export function checkQueries(
  config: Config,
  { identities, feeds }: { identities: readonly IdentityRow[]; feeds: readonly SourceFeed[] },
  { errors }: Findings,
): void {
  const isPulled = (source: string) => feeds.some(({ name, real }) => name === source && real)
  const queries = [
    {
      key: 'identityScopeQuery',
      text: config.identityScopeQuery,
      compile: (text: string) => compileIdentitySearch(text, identities.slice(0, 1).map(asIdentity)),
    },
    ...config.sources.map((card) => ({
      key: `${card.at}.accountFilter`,
      text: card.accountFilter,
      compile: (text: string) => compileAccountFilter(text, { isPulled: isPulled(card.name) }),
    })),
  ]

  for (const { key, text, compile } of queries) {
    try {
      if (text) compile(text)
    } catch (error) {
      errors.push({ key, message: messageOf(error) })
    }
  }
}

export function adviceOn(
  config: Config,
  identities: readonly IdentityRow[],
  feeds: readonly SourceFeed[],
): Problem[] {
  const managed = feeds.filter((feed) => config.sources.some(({ name }) => name === feed.name))
  const lookedUp = referencesIn(config).map(({ source }) => source)
  const unused = feeds.filter((feed) => !managed.includes(feed) && !lookedUp.includes(feed.name))
  const columns = new Set([...managed.flatMap((feed) => feed.columns.map(({ name }) => name)), 'IIQDisabled'])

  return [
    ...unused.map(({ name }) => ({
      key: `workspace.sources.${name}`,
      message: 'No enabled card in sources has this name, so the file is not fused.',
    })),
    ...mapsOfNothing(config, columns),
    ...usesOfNothing(config, columns, identities),
    ...identitiesOutOfScope(config, identities),
  ]
}

function mapsOfNothing({ attributeMaps }: Config, columns: ReadonlySet<string>): Problem[] {
  return attributeMaps.flatMap(({ at, newAttribute, existingAttributes }) => {
    const read = existingAttributes.length > 0 ? existingAttributes : [newAttribute]
    return read
      .filter((name) => !columns.has(name))
      .map((name) => ({
        key: `${at}.existingAttributes`,
        message: `No source has a column "${name}".${didYouMean(name, columns)}`,
      }))
  })
}

function usesOfNothing(
  config: Config,
  columns: ReadonlySet<string>,
  identities: readonly IdentityRow[],
): Problem[] {
  const { attributeMaps, normalAttributeDefinitions, uniqueAttributeDefinitions, comparedCards } = config
  const definitions = [...normalAttributeDefinitions, ...uniqueAttributeDefinitions]
  const ofIdentities = new Set(identities.flatMap(({ attributes }) => Object.keys(attributes)))
  const beforeMatch = [
    ...columns,
    ...attributeMaps.map((card) => card.newAttribute),
    ...normalAttributeDefinitions.map(({ name }) => name),
  ]
  const anywhere = [
    ...beforeMatch,
    ...ofIdentities,
    ...[...definitions, ...STANDARD_ATTRIBUTES].map(({ name }) => name),
  ]

  const ifUnknown = (name: string, known: readonly string[], key: string, effect: string): Problem[] =>
    known.includes(name)
      ? []
      : [
          {
            key,
            message: `No column, map or definition supplies "${name}", so ${effect}.${didYouMean(name, known)}`,
          },
        ]

  const isOfIdentities = (name: string) =>
    ofIdentities.has(name) || normalAttributeDefinitions.some((card) => card.name === name)
  // To the learned model a missing value is no evidence, so there only a likely slip is worth a word.
  const uncompared = [...ofIdentities].filter((name) => !config.comparedAttributes.includes(name))
  const matters = (name: string) =>
    config.matchModel === 'weighted' ||
    !config.comparedAttributes.some(isOfIdentities) ||
    didYouMean(name, uncompared) !== ''
  const oneSided = comparedCards.filter(
    ({ attribute }) =>
      identities.length > 0 &&
      beforeMatch.includes(attribute) &&
      !isOfIdentities(attribute) &&
      matters(attribute),
  )
  const card = config.matchModel === 'weighted' ? 'rule' : 'card'

  return [
    ...comparedCards.flatMap(({ at, attribute }) =>
      ifUnknown(attribute, beforeMatch, `${at}.attribute`, `this ${card} has nothing to compare`),
    ),
    ...oneSided.map(({ at, attribute }) => ({
      key: `${at}.attribute`,
      message: `The identities have no column "${attribute}", so this ${card} cannot compare one that has no account.${didYouMean(attribute, ofIdentities)}`,
    })),
    ...definitions.flatMap(({ at, language, compiled, expressions }) =>
      [...new Set(expressions.flatMap(({ reads }) => [...reads]))].flatMap((name) => {
        if (language === 'formatter' && namesLike(name, anywhere).length > 0) return []

        const field = compiled.patterns.some(({ reads }) => reads.has(name)) ? 'expression' : 'fallbacks'
        return ifUnknown(
          name,
          [...anywhere, ...CONTEXT_VARIABLES],
          `${at}.${field}`,
          `${language === 'formatter' ? `{${name}}` : `$${name}`} is always empty`,
        )
      }),
    ),
    ...config.fusionFormAttributes.flatMap((name) =>
      ifUnknown(name, anywhere, 'fusionFormAttributes', 'reviewers will see it blank'),
    ),
  ]
}

function identitiesOutOfScope(
  { includeIdentities, identityScopeQuery, matchesEveryIdentity }: Config,
  identities: readonly IdentityRow[],
): Problem[] {
  // A tenant holds everyone, so leaving some out is no slip there.
  if (matchesEveryIdentity || identities.some(({ real }) => real)) return []

  const isInScope =
    includeIdentities && identityScopeQuery ? compileIdentitySearch(identityScopeQuery, []) : () => false
  const outside = identities.filter((row) => !isInScope(asIdentity(row)))
  if (outside.length === 0) return []

  const key = includeIdentities ? 'identityScopeQuery' : 'includeIdentities'
  const count = `${outside.length} of ${counted(identities.length, 'identity', 'identities')}`
  const remedy = includeIdentities ? ' The query "*" takes in everyone.' : ''
  return [
    {
      key,
      message: `This leaves out ${count}, such as "${outside[0]?.name}". No account can match them.${remedy}`,
    },
  ]
}

function asIdentity({ name, attributes, real }: IdentityRow): Identity {
  return { id: identityIdFor(name), name, attributes, modified: '', ...real }
}
