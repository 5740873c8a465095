import { labelOf } from '../model/accounts'
import type { Attributes } from '../model/attributes'
import type { StoredForm } from '../model/forms'
import type { IdentityId } from '../model/ids'
import type { Plan } from '../plan/aggregation'
import { cardOf, identityOf } from '../plan/planning'
import { doubtAbout, kinshipBetween } from '../plan/reviews/doubts'
import { wouldStayForGood } from '../plan/reviews/open-reviews'
import type { ReviewRequest } from '../plan/reviews/review-requests'
import { attributesOnForm, nameOfNewcomer } from '../plan/reviews/shown-values'
import type { Receipts } from '../plan/standing'
import { NO_MATCH_INPUT, noMatchRecord } from '../review/answer'
import { type FormSubject, formInput } from '../review/form-content'
import { formDefinition } from '../review/form-definition'
import { DAY_MS, MINUTE_MS } from '../values/dates'
import { type Applying, tryEach } from './applying'
import { emailReviewers } from './emails'

const SHORTEST_TIME_TO_ANSWER_MS = 60 * MINUTE_MS

interface Invitation {
  request: ReviewRequest
  formId: string
  reviewer: IdentityId
  input: Attributes
  expires: number
  url: string
}

export async function deleteForms(applying: Applying, forms: readonly StoredForm[]): Promise<void> {
  await tryEach(applying, forms, {
    task: 'Deleting forms',
    write: ({ id }) => applying.writer.deleteFormDefinition(id),
    onFailure: ({ name }) => `The form "${name}" was not deleted. The next run tries again.`,
  })
}

export async function keepNoMatches(applying: Applying, plan: Plan): Promise<void> {
  const unkept = [...plan.reviews.values()].flatMap((review) => {
    const { account, decision, forms } = review
    const [form] = forms
    const isDue =
      form && decision && wouldStayForGood(plan, account, review) && !plan.formsToDelete.includes(form)
    return isDue && !forms.some(({ input }) => input[NO_MATCH_INPUT]) ? [{ form, decision }] : []
  })
  await tryEach(applying, unkept, {
    task: 'Keeping answers',
    write: ({ form, decision }) =>
      applying.writer.addFormInput(form.id, NO_MATCH_INPUT, noMatchRecord(decision)),
    onFailure: ({ form }) =>
      `The answer to "${form.name}" was not copied to its definition. The next run tries again.`,
  })
}

/** An account whose form fails stays withheld, and the next run tries again. */
export async function raiseReviews(applying: Applying, plan: Plan): Promise<Receipts['instances']> {
  const invitations = await prepareForms(applying, plan)
  const { forms, fusionSource } = plan.snapshot
  const knownIds = new Set(forms.flatMap(({ instances }) => instances.map(({ id }) => id)))

  const sent = await tryEach(applying, invitations, {
    task: 'Asking reviewers',
    level: 'error',
    onFailure: ({ request, reviewer }) =>
      `The review of ${labelOf(request.account)} did not reach reviewer ${reviewer}.`,
    async write(invitation) {
      const instance = await applying.writer.createFormInstance(
        {
          formDefinitionId: invitation.formId,
          recipients: [{ id: invitation.reviewer, type: 'IDENTITY' }],
          createdBy: { id: fusionSource.id, type: 'SOURCE' },
          standAloneForm: true,
          expire: new Date(invitation.expires).toISOString(),
          formInput: invitation.input,
        },
        knownIds,
      )
      invitation.url = instance.standAloneFormUrl ?? ''
    },
  })
  await emailReviewers(applying, plan, sent)
  return sent.map(({ request, reviewer, url }) => ({ account: request.account.key, reviewer, url }))
}

async function prepareForms(applying: Applying, plan: Plan): Promise<Invitation[]> {
  const { forms, fusionSource } = plan.snapshot
  const knownIds = new Set(forms.map(({ id }) => id))
  const invitations: Invitation[] = []

  await tryEach(
    applying,
    plan.requests.flatMap((request) => request.forms.map((form) => ({ request, ...form }))),
    {
      task: 'Raising forms',
      level: 'error',
      onFailure: ({ request }) =>
        `No review form could be raised for ${labelOf(request.account)}, which waits for the next run.`,
      async write({ request, language, reviewers, stored }) {
        const subject = subjectOf(plan, request)
        const fresh = stored ? {} : formInput(subject)
        const form =
          stored ??
          (await applying.writer.createFormDefinition(
            formDefinition(subject, fusionSource.ownerId, language, fresh),
            knownIds,
          ))
        const input = stored ? storedInput(stored) : fresh
        const expires = expiryOf(
          request.pending?.forms[0] ?? stored,
          applying.config.fusionFormExpirationDays,
        )
        for (const reviewer of reviewers)
          invitations.push({ request, formId: form.id, reviewer, input, expires, url: '' })
      },
    },
  )
  return invitations
}

function subjectOf(
  plan: Plan,
  { account, values, candidates, ruledOut, askedSince }: ReviewRequest,
): FormSubject {
  const { sourceType, disableNonMatchingAccounts } = cardOf(plan, account)
  return {
    account,
    values,
    ruledOut,
    askedSince,
    sourceType,
    name: nameOfNewcomer(
      plan,
      values,
      plan.recipe.personAttributes.map(({ attribute }) => attribute),
    ),
    doubt: doubtAbout(plan.outcomes.get(account.key)),
    disablesIfNew: sourceType === 'orphan' && disableNonMatchingAccounts,
    shownAttributes: attributesOnForm(plan),
    candidates: candidates.flatMap((candidate) => {
      const { identityId } = candidate.person
      const kinship = kinshipBetween(plan, values, candidate.values)
      return identityId
        ? [{ ...candidate, identityId, kinship, identity: identityOf(plan, candidate.person) }]
        : []
    }),
  }
}

/** A form that ISC already has keeps the values that it was raised with. */
function storedInput({ instances, input }: StoredForm): Attributes {
  return instances[0]?.input ?? input
}

/** A reviewer who joins late gets the time that the others have left, since the review expires as a whole. */
function expiryOf(firstForm: StoredForm | undefined, days: number): number {
  const expiry = (firstForm?.modified ?? Date.now()) + days * DAY_MS
  return Math.max(expiry, Date.now() + SHORTEST_TIME_TO_ANSWER_MS)
}
