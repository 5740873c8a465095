// The simulated tenant, and what people do in it between aggregations.
import { managedKey } from '../../src/model/ids'
import { feedIdentities, feedSources } from '../../src/sandbox/feed'
import { openInstances, submitAnswer } from '../../src/sandbox/reviews'
import { FUSION_SOURCE_ID, Tenant, identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { Dice } from './dice'
import { SOURCES, historyFor } from './history'
import { joinDoubles } from './joins'

const CONFIG = {
  spConnectorInstanceId: 'fusion',
  cloudDisplayName: 'Fusion',
  // One call in flight makes their order, and so every fault, repeatable.
  maxConcurrentRequests: 1,
  requestsPerSecond: 1_000_000,
  retryDelay: 0,
  maxRetries: 1,
  batchSize: 5,
  identityScopeQuery: '*',
  deleteEmpty: true,
  uniqueAttributeDefinitions: [
    { name: 'id', expression: 'P$counter', useIncrementalCounter: true },
    {
      name: 'name',
      expression: '#if($first)$first.substring(0, 1)$last#{else}x#end$counter',
      case: 'lower',
    },
  ],
  matchingConfigs: ['first', 'last'].map((attribute) => ({
    attribute,
    algorithm: 'jaro-winkler',
    fusionScore: 85,
    mandatory: true,
  })),
  fusionFormAttributes: ['first', 'last'],
  fusionMergingExactMatch: true,
  fusionOwnerIsGlobalReviewer: true,
  fusionReportOnAggregation: true,
}

/** These add many calls to each run, so only the histories with an even seed have them. */
const MODES = {
  Contractors: {
    correlationMode: 'reverse',
    correlationAttribute: 'contractId',
    correlationDisplayName: 'Contract',
  },
  Archive: { aggregationMode: 'before' },
  Mail: { aggregationMode: 'delayed' },
}

const OF_EVEN_SEEDS = { fusionReviewEmail: 'digest', allowTokenInWorkflow: true }

const COLUMNS = ['first', 'last', 'dept'].map((name) => ({ name, isMulti: false }))
const LOWEST_ID = '0'.repeat(32)
const HIGHEST_ID = 'f'.repeat(32)

export const linksOf = ({ attributes }) => [
  ...new Set([...(attributes.accounts ?? []), ...(attributes['missing-accounts'] ?? [])]),
]

const keyOf = ({ source, id }) => managedKey(sourceIdFor(source), id)

export class World {
  tenant = new Tenant()
  /** What the checks remember from one run to the next. */
  memory = { holders: {}, answers: {}, forms: {}, joins: {} }
  seed
  days
  /** Every account of the history, by its key. */
  truth

  constructor(seed) {
    this.seed = seed
    this.days = historyFor(seed)
    this.truth = new Map(this.days.flat().map((account) => [keyOf(account), account]))

    this.tenant.fusion.ownerId = identityIdFor('owner')
    this.tenant.fusion.governanceGroupId = 'reviewers'
    this.tenant.governanceGroups.set('reviewers', [identityIdFor('deputy')])
    const sources = SOURCES.map((card) => ({ ...card, ...(seed % 2 === 0 && MODES[card.name]) }))
    Object.assign(this.tenant.fusion.connectorAttributes, structuredClone(CONFIG), {
      sources,
      ...(seed % 2 === 0 && OF_EVEN_SEEDS),
    })
    const known = this.days[0].filter(({ identity }) => identity)
    feedIdentities(this.tenant, [
      ...['owner', 'deputy'].map((name) => ({ name, attributes: { email: `${name}@example.com` } })),
      ...known.map(({ identity, first, last }) => ({ name: identity, attributes: { first, last } })),
    ])
    this.feed(0)
  }

  get people() {
    return this.tenant.accountsOf(FUSION_SOURCE_ID)
  }

  beginDay(day) {
    this.answerReviews(day)
    this.feed(day)
    joinDoubles(this, day)
  }

  account(key) {
    const { source, id } = this.truth.get(key)
    return this.tenant.account(sourceIdFor(source), id)
  }

  hasAccount(key) {
    return this.account(key) !== undefined
  }

  /** Such as `HR/a7`. */
  label(key) {
    const { source, id } = this.truth.get(key)
    return `${source}/${id}`
  }

  /** Who a Fusion account really is. */
  humanOf({ attributes }) {
    return this.truth.get(attributes.originAccount)?.human ?? attributes.name
  }

  /** Makes a held lock look as if nobody had touched it for years. */
  ageLock() {
    const holder = this.tenant.fusion.connectorAttributes.fusionLock
    if (holder) holder.heartbeat = '2000-01-01T00:00:00.000Z'
  }

  get isLocked() {
    return this.tenant.fusion.connectorAttributes.processing === true
  }

  /**
   * Every source has a machine account, which the connector passes over. Moving it from the top of the list to the
   * bottom shifts all other rows, and changes neither their count nor the right result.
   */
  placeBystanders(id = LOWEST_ID) {
    for (const [rank, { name }] of SOURCES.entries()) {
      const time = this.tenant.tick()
      this.tenant.accounts.delete(`${LOWEST_ID}${rank}`)
      this.tenant.accounts.set(`${id}${rank}`, {
        id: `${id}${rank}`,
        sourceId: sourceIdFor(name),
        nativeIdentity: 'robot',
        name: 'robot',
        isMachine: true,
        disabled: false,
        created: time,
        modified: time,
        attributes: {},
      })
    }
    this.tenant.changed()
  }

  shiftRows() {
    this.placeBystanders(HIGHEST_ID)
  }

  save() {
    const { listings: _cache, ...rows } = Object.fromEntries(Object.entries(this.tenant))
    return structuredClone({ rows, memory: this.memory })
  }

  restore(saved) {
    const { rows, memory } = structuredClone(saved)
    Object.assign(this.tenant, rows).changed()
    this.memory = memory
  }

  /** Equal for two worlds that differ only in times and in the lock's token. */
  fingerprint() {
    const {
      listings: _cache,
      lastAggregated: _times,
      ...rows
    } = Object.fromEntries(Object.entries(this.tenant))
    const tables = Object.values(rows).filter((table) => table instanceof Map)
    return JSON.stringify([this.memory, tables.map((table) => [...table.values()])]).replaceAll(
      /"\d{4}-\d\d-\d\dT[\d:.]+Z"|"token":"[\w-]+"/g,
      '',
    )
  }

  private feed(day) {
    const feeds = SOURCES.map(({ name }) => ({
      name,
      idColumn: 'id',
      nameColumn: 'id',
      columns: COLUMNS,
      rows: this.days[day]
        .filter(({ source }) => source === name)
        .map(({ id, identity, first, last, dept }) => ({
          id,
          name: id,
          identity,
          attributes: { first, last, dept },
        })),
    }))
    feedSources(this.tenant, feeds)
    this.placeBystanders()
  }

  /** Reviewers are always right, but not always prompt. */
  private answerReviews(day) {
    for (const instance of openInstances(this.tenant)) {
      const { account, candidates } = instance.formInput
      if (new Dice('answer', this.seed, day, account, instance.recipients[0].id).below(2) === 0) continue

      const { human } = this.truth.get(account)
      const same = this.people.find(
        (person) => candidates.includes(person.identityId) && this.humanOf(person) === human,
      )
      submitAnswer(this.tenant, instance, same ? { identities: [same.identityId] } : { newIdentity: true })
      this.memory.answers[account] ??= { linkTo: same?.identityId }
    }
  }
}
