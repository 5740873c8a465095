import { type Card, cards, choice, number, since22, text, toggle } from '../setting'

export const SCOPE = {
  includeIdentities: toggle(
    {
      label: 'Start from existing identities',
      help: 'Gives each identity in scope a Fusion account, its baseline, so that newcomers can match it.',
    },
    true,
  ),
  identityScopeQuery: text({
    label: 'Identity scope',
    help: 'A search query, or * for everyone. With none, Match still compares every identity, and those that it links get a baseline.',
    initial: '*',
    shownWhen: ['includeIdentities', 'true'],
  }),
}

const SOURCE_CARD = {
  name: text({ label: 'Source name', help: 'Exactly as in ISC, letter case too.', required: true }),
  enabled: toggle({ label: 'Enabled', help: 'Off is the same as removing the card.' }, true),
  sourceType: choice(
    { label: 'Type', help: 'What becomes of an account that matches nobody.' },
    {
      authoritative: 'Authoritative: it becomes a new person',
      record: 'Record: its unique values are kept from others',
      orphan: 'Orphan: it is left alone, or disabled',
    },
    'authoritative',
  ),
  deferredMatching: toggle(
    {
      label: 'Same-aggregation matching',
      help: 'An account that looks like a person created in the same run waits for the next run.',
      shownWhen: ['sourceType', 'authoritative'],
    },
    true,
  ),
  includeRecordAccountsForMatching: toggle(
    {
      label: 'Match these records',
      help: 'Off, they only reserve their unique values.',
      shownWhen: ['sourceType', 'record'],
    },
    true,
  ),
  disableNonMatchingAccounts: toggle({
    label: 'Disable accounts that match nobody',
    help: 'A correlated account is never disabled.',
    shownWhen: ['sourceType', 'orphan'],
  }),
  accountFilter: text({
    label: 'Account filter',
    help: 'A filter of the accounts API, such as: name sw "e". A linked account that it leaves out is unlinked.',
  }),
  accountJmespathFilter: text(
    {
      label: 'JMESPath filter',
      help: "Applied after the account filter, such as: accounts[?attributes.dept == 'IT'].",
    },
    'textarea',
  ),
  activeWhen: text({
    label: 'An account is active when',
    help: "A JMESPath test, such as: attributes.status == 'Active'. Map takes a person's active accounts first. Empty means always.",
  }),
  accountLimit: number(
    { label: 'New accounts a run', help: 'Spreads a first load over several runs. Empty means no limit.' },
    undefined,
    { min: 1, whole: true, formOnly: true },
  ),
  maxRemovedPercent: number(
    {
      label: 'Most accounts that it may lose (%)',
      help: 'For this source, in place of the guard under Advanced. Empty means that one. 100 turns it off.',
    },
    undefined,
    { min: 1, max: 100 },
  ),
  aggregationMode: choice(
    { label: 'Aggregate this source', help: 'Whether a Fusion aggregation also aggregates this source.' },
    {
      none: 'Never',
      before: 'Before the run',
      delayed: 'Some minutes after the run, or else before the next',
    },
    'none',
  ),
  aggregationTimeout: number(
    {
      label: 'Longest wait (minutes)',
      help: 'After this the run goes on with the accounts that ISC has.',
      shownWhen: ['aggregationMode', 'before', 'delayed'],
    },
    10,
    { min: 0 },
  ),
  aggregationDelay: number(
    {
      label: 'Delay (minutes)',
      help: 'Counted from the end of the run. Only under allowTokenInWorkflow.',
      shownWhen: ['aggregationMode', 'delayed'],
    },
    5,
    { min: 1, whole: true, formOnly: true },
  ),
  optimizedAggregation: toggle(
    {
      label: 'Optimized aggregation',
      help: 'Turn it off for reverse correlation, so that ISC looks at unchanged accounts too.',
      shownWhen: ['aggregationMode', 'before', 'delayed'],
    },
    true,
  ),
  correlationMode: choice(
    { label: 'Correlation', help: "How ISC is told that a linked account belongs to the person's identity." },
    {
      none: 'Not at all',
      correlate: 'Directly, through the API',
      reverse: "Through the source's correlation rule",
    },
    'none',
  ),
  correlationAttribute: text({
    label: 'Correlation attribute',
    help: 'The name of a new attribute, which will hold the native id of the account to correlate.',
    shownWhen: ['correlationMode', 'reverse'],
  }),
  correlationDisplayName: text({
    label: 'Its display name',
    help: 'Shown on the identity.',
    shownWhen: ['correlationMode', 'reverse'],
  }),
}

export type SourceCard = Card<typeof SOURCE_CARD>

export const SOURCES = {
  sources: cards(
    {
      label: 'Managed sources',
      help: 'Their order decides whose value Map takes, and who is matched first.',
    },
    { noun: 'source', title: 'name', subtitle: 'sourceType' },
    SOURCE_CARD,
  ),
  allowTokenInWorkflow: toggle({
    label: 'Delay aggregations through a workflow',
    help: 'The workflow gets an access token, which ISC shows in its history. Off, a delayed source is aggregated before the next run.',
  }),
  cascadeAggregationEnabled: since22(
    toggle({
      label: 'Aggregate sources before reading one account',
      help: "Reading a Fusion account first aggregates the sources of its accounts, and waits up to each one's aggregationTimeout.",
    }),
  ),
}

export const LIFECYCLE = {
  deleteEmpty: toggle({
    label: 'Delete people who have no account left',
    help: 'On an authoritative source ISC then deletes their identity too. Baselines always stay.',
  }),
  skipAccountsWithMissingId: toggle({
    label: 'Withhold people who get no id',
    help: 'Off, the key of the account that they came from is their key for good.',
  }),
  maxHistoryMessages: number({ label: 'History lines kept', help: 'On each Fusion account.' }, 10, {
    min: 1,
    whole: true,
  }),
}
