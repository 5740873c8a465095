// Every setting, in the order of ISC's form and of the settings page.
import type { Fields, ValuesOf } from '../setting'
import { DEFINE, MAP } from './attributes'
import { API_CALLS, CONNECTION } from './connection'
import { LEARNED_MODEL } from './learned-model'
import { MATCH, REVIEW } from './matching'
import { RENAMED } from './ng22'
import { GUARDS, LOGGING, MAINTENANCE, PLATFORM, UNLISTED, VERSION } from './operation'
import { EXTERNAL_LOGGING, PROXY } from './remote'
import { LIFECYCLE, SCOPE, SOURCES } from './sources'

export interface Section {
  title: string
  help: string
  fields: Fields
}

export const MENUS: readonly { label: string; sections: readonly Section[] }[] = [
  {
    label: 'Connection',
    sections: [
      {
        title: 'Connection',
        help: 'The connector reads and writes through the API of your own tenant.',
        fields: CONNECTION,
      },
      {
        title: 'Version',
        help: 'Identity Fusion NG 2.2 renamed some settings, added others, and changed a few behaviours.',
        fields: VERSION,
      },
    ],
  },
  {
    label: 'Sources',
    sections: [
      { title: 'Identities', help: 'The people who are known already.', fields: SCOPE },
      { title: 'Sources', help: 'The sources whose accounts are fused.', fields: SOURCES },
      {
        title: 'Lifecycle',
        help: 'When a Fusion account is left out, and what it remembers.',
        fields: LIFECYCLE,
      },
    ],
  },
  {
    label: 'Attributes',
    sections: [
      { title: 'Map', help: "Gives each attribute one value from a person's accounts.", fields: MAP },
      {
        title: 'Define',
        help: 'Computes values with Velocity. Discover the schema again after adding one.',
        fields: DEFINE,
      },
    ],
  },
  {
    label: 'Matching',
    sections: [
      { title: 'Match', help: 'Compares each new account with the known people.', fields: MATCH },
      {
        title: 'Learned model',
        help: 'Works out from your data what each agreement is worth, in place of the rules above.',
        fields: LEARNED_MODEL,
      },
      { title: 'Review', help: 'A reviewer decides each match that is not linked at once.', fields: REVIEW },
    ],
  },
  {
    label: 'Advanced',
    sections: [
      { title: 'Guards', help: 'These stop a run before it does harm.', fields: GUARDS },
      { title: 'Maintenance', help: 'Each takes effect in the next aggregation.', fields: MAINTENANCE },
      { title: 'API calls', help: 'Rate, retries and timeouts.', fields: API_CALLS },
      { title: 'Logging', help: "The connector's own log.", fields: LOGGING },
      { title: 'Proxy', help: "For a source that outgrows ISC's memory or time limit.", fields: PROXY },
      {
        title: 'External logging',
        help: 'Sends a copy of the log to a receiver of yours.',
        fields: EXTERNAL_LOGGING,
      },
      {
        title: 'Names of NG 2.2',
        help: 'For a source that ran NG 2.2. Each takes the place of a setting above.',
        fields: RENAMED,
      },
    ],
  },
]

export const ALL_SETTINGS = {
  ...CONNECTION,
  ...VERSION,
  ...SCOPE,
  ...SOURCES,
  ...LIFECYCLE,
  ...MAP,
  ...DEFINE,
  ...MATCH,
  ...LEARNED_MODEL,
  ...REVIEW,
  ...GUARDS,
  ...MAINTENANCE,
  ...API_CALLS,
  ...LOGGING,
  ...PROXY,
  ...EXTERNAL_LOGGING,
  ...RENAMED,
  ...UNLISTED,
  ...PLATFORM,
}

export type Settings = ValuesOf<typeof ALL_SETTINGS>

/** Each is written back as false once it has had its effect. */
export const ONE_SHOT_FLAGS = [
  'reset',
  'resetAccounts',
  'resetForms',
  'forceAttributeRefresh',
  'allowMassRemoval',
  'confirmAccountChanges',
] as const

export const SECRET_KEYS = ['clientSecret', 'proxyPassword', 'externalTargetPassword'] as const

/** What the connector itself keeps among the source's settings. */
export const STATE_KEYS = {
  lock: 'processing',
  lockHolder: 'fusionLock',
  counters: 'fusionState',
  retired: 'retiredValues',
  admitted: 'batchCumulativeCount',
  joined: 'joinedIdentities',
  matchModel: 'fusionMatchModel',
  profiles: 'fusionSourceProfiles',
  unlikeAccounts: 'fusionUnlikeAccounts',
  readUpTo: 'fusionReadUpTo',
  remindedUpTo: 'fusionRemindedUpTo',
  takenOverAt: 'fusionTakenOverAt',
  comparedRecipe: 'fusionComparedRecipe',
  globalReviewers: 'fusionGlobalReviewers',
  pendingOfRequests: 'fusionPendingValues',
  pendingOfRun: 'fusionPendingOfRun',
} as const
