export const en = {
  // The form
  formDescription: 'Identity Fusion asks whether an account belongs to a known person.',
  formHeading: 'Fusion review required for {source}',
  formIntro: 'This account looks like one or more known people. Compare it with each, and decide below.',
  decisionHeading: 'Fusion decision',
  newIdentity: 'New identity',
  noMatch: 'No match',
  newIdentityHelp: 'Turn this on if the account belongs to none of the candidates.',
  existingIdentity: 'Existing identity',
  existingIdentityHelp: 'Or choose the person whom it belongs to.',
  candidateHeading: '{name} details',
  scoreHelp: 'Value is how alike the two are, Score its share of the total, and [n] the threshold.',
  ruleScore: 'Value: {value} | Score: {score} [{threshold}]',
  totalScore: 'Score: {score} [{threshold}]',
  skippedAsMissing: 'Skipped (missing value)',
  skippedAsTooLow: 'Skipped (below threshold)',
  combinedScore: 'Combined score',
  evidenceFor: '{comment} (for)',
  evidenceAgainst: '{comment} (against)',
  evidence: 'Evidence',
  evidenceHelp:
    'Each line speaks for or against the match. Score is the probability, in percent, that this is the same person.',

  // The email about one account
  reviewTitle: 'Identity Fusion Review Required',
  isOneOrNew: 'Does the account {name} belong to the person below, or to someone new?',
  isOneOrOther: 'Does the account {name} belong to the person below, or to someone else?',
  isAnyOrNew: 'Does the account {name} belong to one of the people below, or to someone new?',
  isAnyOrOther: 'Does the account {name} belong to one of the people below, or to someone else?',
  openForm: 'Open Review Form',
  noLink: 'ISC gave no link to the form.',
  openUntil: 'The form is open until {day} (UTC). The account waits for the first answer.',
  cut: 'The rest was cut, as it is too long for an email. A dry run with writeToDisk gives a whole report.',

  // The email about several accounts
  digestTitle: 'Identity Fusion Reviews Required',
  digestIntro: 'Accounts that await your decision: {count}. Each has a form of its own.',
  digestCut: 'Not all of them fit in this email. The rest are among your tasks in ISC.',

  // An account beside its candidates
  authoritativeSource: 'authoritative source',
  recordSource: 'record source',
  orphanSource: 'orphan source',
  looksLike: 'Looks like',
  exact: 'Exact',
  attribute: 'Attribute',
  thisAccount: 'This account',
  candidate: 'Candidate',
  algorithm: 'Algorithm',
  threshold: 'Threshold',
  value: 'Value',
  score: 'Score',
  skipped: 'skipped',
  legend:
    'Values that differ are marked, as is a rule below its threshold. Value is how alike two values are, from 0 to 100. Score is the share that this adds to the combined score.',
}

export type TextKey = keyof typeof en

export type Translation = Readonly<Partial<Record<TextKey, string>>>
