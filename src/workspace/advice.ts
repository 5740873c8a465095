// What only shows when the config is read beside the data: a slip here would silently match nobody.
import type { Config } from '../config/config'
import type { Findings } from '../config/findings'
import { referencesIn } from '../config/references'
import { checkSuppliedNames } from '../define/supplied-names'
import { type Problem, messageOf } from '../model/fusion-error'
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
): Findings {
  const managed = feeds.filter((feed) => config.sources.some(({ name }) => name === feed.name))
  const lookedUp = referencesIn(config).map(({ source }) => source)
  const unused = feeds.filter((feed) => !managed.includes(feed) && !lookedUp.includes(feed.name))
  const columns = new Set([...managed.flatMap((feed) => feed.columns.map(({ name }) => name)), 'IIQDisabled'])
  const ofIdentities = new Set(identities.flatMap(({ attributes }) => Object.keys(attributes)))
  const names = checkSuppliedNames(config, { columns, ofIdentities: () => ofIdentities })

  const warnings = [
    ...unused.map(({ name }) => ({
      key: `workspace.sources.${name}`,
      message: 'No enabled card in sources has this name, so the file is not fused.',
    })),
    ...names.warnings,
    ...(identities.length > 0 ? oneSidedCards(config, ofIdentities, names) : []),
    ...identitiesOutOfScope(config, identities),
  ]
  return { errors: names.errors, warnings }
}

/** `names` has the cards that the accounts cannot fill either. */
function oneSidedCards(config: Config, ofIdentities: ReadonlySet<string>, names: Findings): Problem[] {
  const { normalAttributeDefinitions, comparedCards, comparedAttributes, matchModel } = config
  const isOfIdentities = (name: string) =>
    ofIdentities.has(name) || normalAttributeDefinitions.some((card) => card.name === name)
  // To the learned model a missing value is no evidence, so there only a likely slip is worth a word.
  const uncompared = [...ofIdentities].filter((name) => !comparedAttributes.includes(name))
  const matters = (name: string) =>
    matchModel === 'weighted' ||
    !comparedAttributes.some(isOfIdentities) ||
    didYouMean(name, uncompared) !== ''

  return comparedCards
    .filter(({ attribute }) => !isOfIdentities(attribute) && matters(attribute))
    .map(({ at, attribute }) => ({
      key: `${at}.attribute`,
      message: `The identities have no column "${attribute}", so this ${matchModel === 'weighted' ? 'rule' : 'card'} cannot compare one that has no account.${didYouMean(attribute, ofIdentities)}`,
    }))
    .filter(({ key }) => !names.warnings.some((warning) => warning.key === key))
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
