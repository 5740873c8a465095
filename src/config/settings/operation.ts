import { choice, number, since22, startingEmpty, text, toggle, yesOrNo } from '../setting'

export const VERSION = {
  ngVersion: choice(
    {
      label: 'Behave as version',
      help: 'Empty means 2.2 if the source holds a key that only NG 2.2 stores, and otherwise 2.1.',
    },
    { '2.1': 'NG 2.1', '2.2': 'NG 2.2' },
    undefined,
  ),
}

export const GUARDS = {
  maxRemovedPercent: number(
    {
      label: 'Most accounts that a source may lose (%)',
      help: "A run fails if 10 or more of a source's accounts, and over this share, are gone, emptied, inactive or someone else's. 100 turns the guard off.",
    },
    20,
    { min: 1, max: 100 },
  ),
  allowMassRemoval: toggle({
    label: 'Let one run past that guard',
    help: 'Turns itself off after a successful run.',
  }),
  confirmAccountChanges: toggle({
    label: 'Confirm changed accounts',
    help: "The accounts that a run reported as having another person's names are still the same people's. Turns itself off.",
  }),
  concurrencyCheckEnabled: yesOrNo(
    {
      label: 'One aggregation at a time',
      help: 'Two at once could give one person two ids. Empty means yes.',
    },
    true,
  ),
}

export const MAINTENANCE = {
  forceAttributeRefresh: toggle({
    label: 'Refresh everyone once',
    help: 'Runs Map and the normal definitions for all, as you would want after changing them. Turns itself off.',
  }),
  forceAttributeRefreshEachRun: toggle({
    label: 'Refresh everyone in every run',
    help: 'The same, but it stays on.',
  }),
  reset: toggle({
    label: 'Reset',
    help: 'The next run deletes all Fusion accounts, review forms and counters. Ids will be issued again. Turns itself off.',
  }),
  resetForms: startingEmpty(
    toggle({
      label: 'Reset review forms',
      help: 'The next run applies the answers given, deletes the open forms and matches their accounts again. Turns itself off.',
    }),
  ),
}

export const LOGGING = {
  logLevel: startingEmpty(
    choice(
      { label: 'Log level', help: "Empty means info, or debug under ISC's debug switch." },
      { error: 'Error', warn: 'Warning', info: 'Information', debug: 'Debug' },
      undefined,
    ),
  ),
  heartbeatInterval: since22(
    number(
      { label: 'Progress interval (seconds)', help: 'An aggregation logs a STATUS line this often.' },
      10,
      { min: 1, formOnly: true },
    ),
  ),
}

/** Read from the config, but not on ISC's form. */
export const UNLISTED = {
  parallelBatchSize: number(
    { label: 'Pages at once', help: 'Pages of one source that are read in parallel.' },
    8,
    {
      min: 1,
      whole: true,
    },
  ),
  proxyRequestTimeoutMs: number(
    {
      label: 'Proxy timeout (ms)',
      help: 'A command fails once the proxy server has been silent for this long.',
    },
    300_000,
  ),
}

/** No user sets these: ISC does, or a proxy client. */
export const PLATFORM = {
  spConnectorInstanceId: text({
    label: 'Connector instance ID',
    help: 'How the connector finds its own source.',
    required: true,
  }),
  cloudDisplayName: text({ label: 'Cloud display name', help: 'Part of the names of our workflows.' }),
  spConnDebugLoggingEnabled: toggle({ label: 'Debug logging', help: "ISC's debug switch." }),
  isProxy: toggle({ label: 'Forwarded', help: 'A proxy client sent this command, so it goes no further.' }),
}
