import type { Attributes } from '../model/attributes'
import { discoverSchema } from './discover-schema'
import { dryRun } from './dry-run'
import { listAccounts } from './list-accounts'
import type { ReadingRun, WritingRun } from './run'
import { testConnection } from './test-connection'

export type Command = {
  /** Completes "Could not …". */
  readonly goal: string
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
  'std:account:discover-schema': { goal: 'discover the schema', writes: false, handle: discoverSchema },
  'custom:dryrun': { goal: 'finish the dry run', writes: false, handle: dryRun, keepAliveMs: 15_000 },
} as const satisfies Record<string, Command>

export type CommandType = keyof typeof COMMANDS
