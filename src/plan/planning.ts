import type { SourceConfig } from '../config/compile'
import type { Config } from '../config/config'
import type { Others } from '../expression/scope'
import type { StoredModel } from '../match/learned/stored-model'
import type { Identity, ManagedAccount } from '../model/accounts'
import type { ManagedKey } from '../model/ids'
import { Notices } from '../model/notices'
import { MINUTE_MS } from '../values/dates'
import { AccountIndex } from './account-index'
import { Likeness } from './guards/likeness'
import { refuseJoinConflicts } from './joins/join-conflicts'
import { KeptTogether } from './joins/kept-together'
import { KeptApart } from './kept-apart'
import type { Outcome } from './outcome'
import { People } from './people'
import type { Person } from './person'
import { othersIn } from './refresh/others'
import { type Recipe, recipeFor } from './refresh/recipe'
import type { Snapshot } from './snapshot'

const LONGEST_RUN_MS = 60 * MINUTE_MS

export interface PlanOptions {
  readonly now: number
  readonly newUuid: () => string
  /** Nobody will look into the plan, so it keeps no evidence for an automatic link, and no earlier state of anyone. */
  readonly isOnlyApplied?: boolean
}

/** Which learned model a plan scores with. It is settled once, by the first matcher that needs it. */
export interface Learning {
  isSettled: boolean
  /** Absent under the priors. */
  inUse?: StoredModel | undefined
  /** It was fitted in this run, and is to be stored. */
  isNew?: boolean
  whyNotFitted?: string
}

/** What Map, Define and the reports read. Nobody can be linked or made through it. */
export interface PlanContext extends PlanOptions {
  readonly config: Config
  readonly snapshot: Snapshot
  readonly recipe: Recipe
  readonly keptTogether: KeptTogether
  readonly accounts: Pick<AccountIndex, 'all' | 'find'>
  readonly people: Pick<People, 'ofIdentity' | 'ownerOf' | 'isFolded' | 'handedOverBy'> & {
    readonly all: readonly Person[]
  }
  readonly others: Others
  /** Only `intake/commit.ts` writes these. */
  readonly outcomes: ReadonlyMap<ManagedKey, Outcome>
  /** Every change to an account or an identity before this time has reached the stored accounts. */
  readonly readUpTo: number
  readonly notices: Notices
}

/** What the steps of one plan share, and change. */
export interface Planning extends PlanContext {
  readonly accounts: AccountIndex
  readonly people: People
  readonly keptApart: KeptApart
  readonly learning: Learning
  readonly likeness: Likeness
  /** If there are any, the command must not go ahead. */
  readonly refusals: Set<string>
}

export function startPlanning(config: Config, snapshot: Snapshot, options: PlanOptions): Planning {
  const notices = new Notices()
  const keptTogether = new KeptTogether(config, snapshot)
  refuseJoinConflicts(config, snapshot, keptTogether)
  const keptApart = new KeptApart(config, snapshot, keptTogether, notices)

  const recipe = recipeFor(config, snapshot.schema, notices)

  return {
    ...options,
    config,
    snapshot,
    recipe,
    keptApart,
    keptTogether,
    accounts: new AccountIndex(
      snapshot.accounts.map((account) => keptApart.withoutForbiddenCorrelation(account)),
    ),
    people: new People(),
    others: othersIn(snapshot),
    outcomes: new Map(),
    learning: { isSettled: false },
    likeness: new Likeness(recipe.personAttributes, config, options.now),
    readUpTo: snapshot.state.readUpTo ?? guessReadUpTo(snapshot),
    notices,
    refusals: new Set(),
  }
}

/** For a source that NG or an older release ran last. */
function guessReadUpTo({ stored }: Snapshot): number {
  return stored.reduce((latest, { modified }) => Math.max(latest, modified), 0) - LONGEST_RUN_MS
}

export function cardOf({ config }: Pick<Planning, 'config'>, account: ManagedAccount): SourceConfig {
  const card = config.sources[account.source.rank]
  if (!card) throw new Error(`Source "${account.source.name}" has no card`)
  return card
}

export function makesPeople(planning: Pick<Planning, 'config'>, account: ManagedAccount): boolean {
  return cardOf(planning, account).sourceType === 'authoritative'
}

export function identityOf(
  { snapshot }: Pick<Planning, 'snapshot'>,
  { identityId }: Person,
): Identity | undefined {
  return identityId && snapshot.identities.get(identityId)
}

/** The identity that the person has, or will have once ISC has stored them. */
export function ownIdentityOf(planning: Pick<Planning, 'snapshot'>, person: Person): Identity | undefined {
  return identityOf(planning, person) ?? person.namedAfter
}
