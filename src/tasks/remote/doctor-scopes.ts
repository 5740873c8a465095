// The scopes that a config needs. docs/api-access.md has the same table.
import { type Call, path } from '../../isc/connection'
import { hasStatus } from '../../isc/isc-error'
import { namesLackedBy } from '../../load/tenant-names'
import { type Diagnosis, type Examined, type Verdict, diagnose, fails, holds, notTried } from './diagnosis'

/** A read that needs the scope, if there is one. It also shows whether the token's owner is an administrator. */
type Probe = Pick<Call, 'path' | 'body'> | undefined

function scopesNeededBy({ config, source }: Examined): [scope: string, isNeeded: boolean, Probe?][] {
  const some = (test: (card: (typeof config.sources)[number]) => boolean) => config.sources.some(test)
  const usesReverse = some(({ correlationMode }) => correlationMode === 'reverse')
  const aggregates =
    config.cascadeAggregationEnabled || some(({ aggregationMode }) => aggregationMode !== 'none')
  const runsWorkflows =
    config.comparedAttributes.length > 0 ||
    config.fusionReportOnAggregation ||
    some(({ aggregationMode }) => aggregationMode === 'delayed')
  const correlates =
    config.keepApart.length + config.keepTogether.length > 0 ||
    some(({ correlationMode }) => correlationMode === 'correlate')
  const groupId =
    source.managementWorkgroup?.id ??
    (source.owner?.type === 'GOVERNANCE_GROUP' ? source.owner.id : undefined)

  return [
    ['idn:sources:manage', true],
    ['idn:source-schema:read', true, { path: path`/sources/${source.id}/schemas` }],
    ['idn:accounts:read', true, { path: '/accounts' }],
    ['idn:identity:read', true, { path: '/identities' }],
    ['sp:search:read', true, { path: '/search', body: { indices: ['identities'], query: { query: '*' } } }],
    ['sp:forms:manage', true, { path: '/form-definitions' }],
    ['sp:workflow:manage', runsWorkflows, { path: '/workflows' }],
    ['sp:workflow-execute:external', runsWorkflows],
    ['idn:workgroup:read', groupId !== undefined, { path: path`/workgroups/${groupId ?? ''}/members` }],
    ['idn:transform:read', namesLackedBy(config).has('transforms'), { path: '/transforms' }],
    ['idn:task-management:read', aggregates],
    ['idn:accounts:manage', correlates],
    ['idn:accounts-state:manage', some(({ disableNonMatchingAccounts }) => disableNonMatchingAccounts)],
    [
      'idn:identity-profile-attribute:read',
      config.behaviour.mapReadsIdentity,
      { path: '/identity-attributes' },
    ],
    ['idn:identity-profile-attribute:manage', usesReverse],
    ['idn:source-schema:manage', usesReverse],
    ['idn:identity-profile:manage', usesReverse, { path: '/identity-profiles' }],
  ]
}

export function checkScopes(examined: Examined): Promise<Diagnosis[]> {
  const needed = scopesNeededBy(examined).filter(([, isNeeded]) => isNeeded)
  return Promise.all(
    needed.map(([scope, , probe]) => diagnose(`scope ${scope}`, () => checkScope(examined, scope, probe))),
  )
}

async function checkScope({ remote, token }: Examined, scope: string, probe: Probe): Promise<Verdict> {
  const covering = ['sp:scopes:all', scope, scope.replace(/:read$/, ':manage')]
  const isListed = token.scopes?.some((each) => covering.includes(each))
  if (isListed === false) return fails('The token lacks it. Add it to the token.')
  if (!probe)
    return isListed
      ? holds('The token has it.')
      : notTried('ISC names no scopes, and only a write would show.')

  try {
    await remote.connection.call({ method: probe.body ? 'POST' : 'GET', query: { limit: 1 }, ...probe })
    return holds('A call that needs it passed.')
  } catch (error) {
    if (!hasStatus(error, 403)) throw error
    return fails(
      "A call that needs it was refused. Add it to the token, and see that the token's owner is an ORG_ADMIN.",
    )
  }
}
