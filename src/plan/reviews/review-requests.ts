// Works out which forms to raise, and who has yet to be asked.
import type { StoredForm } from '../../model/forms'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { formName, languageOfForm } from '../../review/form-name'
import { languageOf } from '../../review/language'
import type { Language } from '../../values/language'
import { groupBy } from '../../values/order'
import type { Question, Settled } from '../intake/intake'
import type { Candidate } from '../outcome'
import type { Planning } from '../planning'
import type { AccountReview } from './open-reviews'
import type { Reviewers } from './reviewers'

export interface ReviewRequest extends Question {
  /** Reviewers who have no open instance. */
  readonly toAsk: readonly IdentityId[]
  /** The definitions through which they are asked. */
  readonly forms: readonly FormToSend[]
}

export function reviewRequests(
  planning: Planning,
  { questions, reviews }: Settled,
  reviewers: Reviewers,
): ReviewRequest[] {
  const unsent = new Map(
    reviews.spentForms.filter(({ instances }) => instances.length === 0).map((form) => [form.name, form]),
  )

  return questions.map((question) => {
    const asked = question.pending?.open.map(({ instance }) => instance.recipient) ?? []
    const toAsk = (reviewers[question.account.source.rank] ?? []).filter(
      (reviewer) => !asked.includes(reviewer),
    )
    return { ...question, toAsk, forms: formsToSend(planning, { ...question, toAsk }, unsent) }
  })
}

/** The identities on the form, whether or not they still have a Fusion account. */
export function identitiesOffered({ pending, candidates }: ReviewRequest): IdentityId[] {
  if (pending) return pending.open.flatMap(({ instance }) => candidatesOn(instance))
  return candidates.flatMap(({ person }) => person.identityId ?? [])
}

/** There is one for each language. */
interface FormToSend {
  /** Absent while localization is off. */
  readonly language: Language | undefined
  readonly reviewers: readonly IdentityId[]
  /** Absent if the definition has yet to be created. */
  readonly stored: StoredForm | undefined
}

/** `unsent` has the definitions that nobody was sent, by name. */
function formsToSend(
  { config, snapshot }: Planning,
  { account, candidates, toAsk, pending }: Omit<ReviewRequest, 'forms'>,
  unsent: ReadonlyMap<string, StoredForm>,
): FormToSend[] {
  const byLanguage = groupBy(toAsk, (reviewer) => languageOf(config, snapshot.identities.get(reviewer)))

  return [...byLanguage].map(([language, reviewers]) => {
    const open = pending && openFormFor(language, pending, candidates)
    // A run that died between a definition and its instances left a form that may still serve.
    const left = config.resetForms ? undefined : unsent.get(formName(account, language))
    return { language, reviewers, stored: open ?? (left && offers(left, candidates) ? left : undefined) }
  })
}

function openFormFor(
  language: Language | undefined,
  { forms, open }: AccountReview,
  candidates: readonly Candidate[],
): StoredForm | undefined {
  const inLanguage = forms.find((form) => languageOfForm(form) === (language ?? 'en'))
  // Everyone gets the same choice, even if that takes a form in another language.
  const canTranslate =
    language && candidates.length > 0 && open.every(({ instance }) => offers(instance, candidates))
  return inLanguage ?? (canTranslate ? undefined : forms[0])
}

function offers(form: Pick<StoredForm, 'input'>, candidates: readonly Candidate[]): boolean {
  return candidatesOn(form).join() === candidates.map(({ person }) => person.identityId).join()
}
