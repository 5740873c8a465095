// Works out which forms to raise, and who has yet to be asked.
import { textIn } from '../../model/attributes'
import type { StoredForm } from '../../model/forms'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { accountOn, formName, languageOfForm } from '../../review/form-name'
import { languageOf } from '../../review/language'
import { DAY_MS } from '../../values/dates'
import type { Language } from '../../values/language'
import { groupBy } from '../../values/order'
import type { Question, Settled } from '../intake/intake'
import type { Candidate } from '../outcome'
import type { Planning } from '../planning'
import type { AccountReview } from './open-reviews'
import { type Reviewers, hasLeft } from './reviewers'
import { Rota } from './rota'

export interface ReviewRequest extends Question {
  /** Reviewers who have no open instance. */
  readonly toAsk: readonly IdentityId[]
  /** When it was first put to anyone, unless that is now. An expired review keeps its age. */
  readonly askedSince: number | undefined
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

  const rota = new Rota(planning, reviewers, questions)
  const replaced = groupBy(reviews.spentForms, accountOn)

  return questions.map((question) => {
    const earlier = replaced.get(question.account.key) ?? []
    const toAsk = rota.whomToAsk(question, earlier)
    const askedSince = firstAskedOn([...(question.pending?.forms ?? []), ...earlier])
    return { ...question, toAsk, askedSince, forms: formsToSend(planning, { ...question, toAsk }, unsent) }
  })
}

function firstAskedOn(forms: readonly StoredForm[]): number | undefined {
  const times = forms
    .filter(({ instances }) => instances.length > 0)
    .map(({ input, modified }) => Date.parse(textIn(input, 'askedSince') ?? '') || modified)
  return times.length > 0 ? Math.min(...times) : undefined
}

/** The open instances that have passed half their time since reminders last went out. */
export function dueReminders(planning: Planning, requests: readonly ReviewRequest[]): AskedReview[] {
  const { config, snapshot, now } = planning
  const lifetime = config.fusionFormExpirationDays * DAY_MS
  // Before the first reminder, the last run marks the start. So taking a source over sends none.
  const since = snapshot.state.remindedUpTo ?? snapshot.state.readUpTo ?? now

  return requests.flatMap((request) =>
    (request.pending?.open ?? []).flatMap(({ form, instance: { recipient, url } }) => {
      const halfTime = form.modified + lifetime / 2
      const isDue =
        since < halfTime && halfTime <= now && recipient && !hasLeft(snapshot.identities.get(recipient))
      return isDue ? [{ request, reviewer: recipient, url, expires: form.modified + lifetime }] : []
    }),
  )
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
  { account, candidates, toAsk, pending }: Omit<ReviewRequest, 'forms' | 'askedSince'>,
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

/** One reviewer's instance of a form. */
export interface AskedReview {
  readonly request: ReviewRequest
  readonly reviewer: IdentityId
  readonly url: string
  readonly expires: number
}
