import type { Config } from '../config/config'
import { type Patience, SOMEONE_IS_WATCHING } from '../isc/connection'
import type { Attributes } from '../model/attributes'
import {
  cascadeAndReadAccount,
  createAccount,
  disableAccount,
  enableAccount,
  readAccount,
  updateAccount,
} from './account-commands'
import { accountKeyIn, identityNameIn } from './account-input'
import { dryRun, readDryRunMode } from './dry-run'
import { listAccounts } from './list-accounts'
import { previewAccounts } from './preview-accounts'
import type { ReadingRun, WritingRun } from './run'
import { discoverSchema, listEntitlements, testConnection } from './source-commands'

export type Command = {
  /** Completes "Could not …". */
  readonly goal: string
  /** Whom the input is about. It follows the goal. */
  readonly subjectIn?: (input: Attributes) => string | undefined
  /** For a caller who is watching: a keep-alive at once, and then this often. */
  readonly keepAliveMs?: number
  readonly patience?: (config: Config) => Patience | undefined
  /** It logs its progress every `heartbeatInterval`. */
  readonly logsStatus?: boolean
  /** The type under which a proxy server is asked, if not its own. */
  readonly forwardAs?: 'custom:dryrun'
} & (
  | { readonly writes: true; readonly handle: (run: WritingRun, input: Attributes) => Promise<void> }
  | { readonly writes: false; readonly handle: (run: ReadingRun, input: Attributes) => Promise<void> }
)

/** ISC waits no longer for a command about one account. */
const ofProvisioning = ({ provisioningTimeout }: Config) =>
  provisioningTimeout > 0 ? { retriesMs: provisioningTimeout * 1000 } : undefined

/** Whether a command gets a writer is settled in this file. An input can take it away, and never give it. */
export const COMMANDS = {
  'std:test-connection': {
    goal: 'test the connection',
    patience: () => SOMEONE_IS_WATCHING,
    writes: true,
    handle: testConnection,
  },
  'std:account:list': { goal: 'aggregate', writes: true, handle: listAccounts, logsStatus: true },
  'std:account:read': {
    goal: 'read the account',
    subjectIn: accountKeyIn,
    patience: ofProvisioning,
    writes: false,
    handle: readAccount,
  },
  'std:account:create': {
    goal: 'create the account',
    subjectIn: identityNameIn,
    patience: ofProvisioning,
    writes: true,
    handle: createAccount,
  },
  'std:account:update': {
    goal: 'update the account',
    subjectIn: accountKeyIn,
    patience: ofProvisioning,
    writes: true,
    handle: updateAccount,
  },
  'std:account:enable': {
    goal: 'enable the account',
    subjectIn: accountKeyIn,
    patience: ofProvisioning,
    writes: true,
    handle: enableAccount,
  },
  'std:account:disable': {
    goal: 'disable the account',
    subjectIn: accountKeyIn,
    patience: ofProvisioning,
    writes: false,
    handle: disableAccount,
  },
  'std:entitlement:list': { goal: 'list the entitlements', writes: false, handle: listEntitlements },
  'std:account:discover-schema': { goal: 'discover the schema', writes: false, handle: discoverSchema },
  'custom:dryrun': { goal: 'finish the dry run', writes: false, handle: dryRun, keepAliveMs: 15_000 },
} as const satisfies Record<string, Command>

export type CommandType = keyof typeof COMMANDS

/** Throws if the input leaves in doubt whether a dry run is meant. */
export function commandFor(type: CommandType, input: Attributes, config: Config): Command {
  if (type === 'std:account:read' && config.cascadeAggregationEnabled)
    return { ...COMMANDS[type], writes: true, handle: cascadeAndReadAccount }

  const delivery = type === 'std:account:list' || type === 'custom:dryrun' ? readDryRunMode(input) : undefined
  if (!delivery) return COMMANDS[type]

  return {
    ...COMMANDS['custom:dryrun'],
    handle: (run: ReadingRun) => previewAccounts(run, input, delivery),
    logsStatus: true,
    // An older server would ignore the option in an account list, and aggregate.
    forwardAs: 'custom:dryrun',
  }
}
