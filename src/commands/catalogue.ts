import type { Attributes } from '../model/attributes'
import { accountKeyIn, identityNameIn } from './account-input'
import { createAccount } from './create-account'
import { disableAccount } from './disable-account'
import { discoverSchema } from './discover-schema'
import { dryRun } from './dry-run'
import { enableAccount } from './enable-account'
import { listAccounts } from './list-accounts'
import { listEntitlements } from './list-entitlements'
import { readAccount } from './read-account'
import type { ReadingRun, WritingRun } from './run'
import { testConnection } from './test-connection'
import { updateAccount } from './update-account'

export type Command = {
  /** Completes "Could not …". */
  readonly goal: string
  /** Whom the input is about. It follows the goal. */
  readonly subjectIn?: (input: Attributes) => string | undefined
  /** For a caller who is watching: a keep-alive at once, and then this often. */
  readonly keepAliveMs?: number
} & (
  | { readonly writes: true; readonly handle: (run: WritingRun, input: Attributes) => Promise<void> }
  | { readonly writes: false; readonly handle: (run: ReadingRun, input: Attributes) => Promise<void> }
)

/** Whether a command gets a writer is settled here, and never by anything in its input or context. */
export const COMMANDS = {
  'std:test-connection': { goal: 'test the connection', writes: true, handle: testConnection },
  'std:account:list': { goal: 'aggregate', writes: true, handle: listAccounts },
  'std:account:read': {
    goal: 'read the account',
    subjectIn: accountKeyIn,
    writes: false,
    handle: readAccount,
  },
  'std:account:create': {
    goal: 'create the account',
    subjectIn: identityNameIn,
    writes: true,
    handle: createAccount,
  },
  'std:account:update': {
    goal: 'update the account',
    subjectIn: accountKeyIn,
    writes: true,
    handle: updateAccount,
  },
  'std:account:enable': {
    goal: 'enable the account',
    subjectIn: accountKeyIn,
    writes: true,
    handle: enableAccount,
  },
  'std:account:disable': {
    goal: 'disable the account',
    subjectIn: accountKeyIn,
    writes: false,
    handle: disableAccount,
  },
  'std:entitlement:list': { goal: 'list the entitlements', writes: false, handle: listEntitlements },
  'std:account:discover-schema': { goal: 'discover the schema', writes: false, handle: discoverSchema },
  'custom:dryrun': { goal: 'finish the dry run', writes: false, handle: dryRun, keepAliveMs: 15_000 },
} as const satisfies Record<string, Command>

export type CommandType = keyof typeof COMMANDS
