export const en = {
  // The form
  formDescription: 'Identity Fusion asks whether an account belongs to a known person.',
  formHeading: 'Fusion review required for {source}',
  formIntro:
    'Is {name} someone who is known already? Compare them with each person below, and decide at the end.',
  whyClose: 'The details are alike, but not enough to be sure.',
  whySeveral: 'More than one person fits.',
  whyConflict:
    'Something speaks against it, such as another date of birth or a second account in the same source.',
  whyAlways: "The details fit, but every link here needs a person's approval.",
  mayBeTwin:
    'Take care: this may be a twin. The family name and the date of birth are the same, but the given name is not.',
  mayBeParent: 'Take care: this may be a parent or a child. The dates of birth are a generation apart.',
  mayBeRelative: 'Take care: this may be a twin or another relative. The given name differs.',
  thenCreated: 'A new person is then created.',
  thenLeft: 'The account then stays without an owner.',
  thenDisabled: 'The account is then disabled.',
  thenLinked: 'The account then becomes theirs.',
  comments: 'Comment (optional)',
  givenName: 'Given name',
  familyName: 'Family name',
  fullName: 'Full name',
  birthDate: 'Date of birth',
  email: 'Email address',
  phone: 'Phone number',
  address: 'Address',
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
  reminderTitle: 'Identity Fusion Review Reminder',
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
