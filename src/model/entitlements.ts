export interface Entitlement {
  id: string
  name: string
  description: string
}

export const STATUSES = [
  { id: 'authorized', name: 'Authorized', description: 'A reviewer linked an account to this person' },
  { id: 'auto', name: 'Auto', description: 'An exact match linked an account to this person' },
  { id: 'baseline', name: 'Baseline', description: 'Made from an identity that was already there' },
  { id: 'manual', name: 'Manual', description: 'A reviewer confirmed that this is a new person' },
  { id: 'orphan', name: 'Orphan', description: 'Its last linked account is gone' },
  { id: 'nonMatched', name: 'Non-matched', description: 'Made from an account that matched nobody' },
  { id: 'reviewer', name: 'Reviewer', description: 'Reviews the matches of one or more sources' },
  { id: 'requested', name: 'Requested', description: 'Made by an access request' },
  { id: 'uncorrelated', name: 'Uncorrelated', description: 'ISC has yet to correlate a linked account' },
  { id: 'activeReviews', name: 'Active reviews', description: 'Has review forms to answer' },
  { id: 'candidate', name: 'Candidate', description: 'Offered as a match on an open review form' },
  { id: 'new', name: 'New', description: 'Made by the last command that sent it' },
  {
    id: 'leaver',
    name: 'Leaver',
    description: 'Has no authoritative account left, and keeps the last values that Match compares',
  },
] as const satisfies readonly Entitlement[]

export type Status = (typeof STATUSES)[number]['id']

/** Besides these, each managed source has a reviewer action. */
export const ACTIONS: readonly Entitlement[] = [
  {
    id: 'report',
    name: 'Fusion report',
    description: 'Emails a report of what the next aggregation would match',
  },
  { id: 'fusion', name: 'Fusion account', description: 'Gives the identity a Fusion account' },
  { id: 'correlated', name: 'Correlated', description: 'Correlates the linked accounts to the identity' },
  { id: 'reset', name: 'Reset', description: 'Makes the unique values again, but for the id and the name' },
]

export const REVIEWER_PREFIX = 'reviewer:'

export function reviewerAction(sourceId: string): string {
  return `${REVIEWER_PREFIX}${sourceId}`
}

export function reviewerEntitlement({ id, name }: { id: string; name: string }): Entitlement {
  return {
    id: reviewerAction(id),
    name: `${name} reviewer`,
    description: `Decides whether an account of ${name} belongs to a known person`,
  }
}

export function isReviewerAction(action: string): boolean {
  return action.startsWith(REVIEWER_PREFIX)
}
