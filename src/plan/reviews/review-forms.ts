// Chooses the form definition through which each reviewer is asked: one for each language.
import type { ManagedAccount } from '../../model/accounts'
import type { StoredForm } from '../../model/forms'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { formName, languageOfForm } from '../../review/form-name'
import { languageOf } from '../../review/language'
import type { Language } from '../../values/language'
import { groupBy } from '../../values/order'
import type { Candidate } from '../outcome'
import type { Planning } from '../planning'
import type { AccountReview } from './open-reviews'

export interface FormToSend {
  /** Absent while localization is off. */
  readonly language: Language | undefined
  readonly reviewers: readonly IdentityId[]
  /** Absent if the definition has yet to be created. */
  readonly stored: StoredForm | undefined
}

interface Question {
  readonly account: ManagedAccount
  readonly candidates: readonly Candidate[]
  readonly toAsk: readonly IdentityId[]
  readonly pending: AccountReview | undefined
}

/** `unsent` has the definitions that nobody was sent, by name. */
export function formsToSend(
  { config, snapshot }: Planning,
  { account, candidates, toAsk, pending }: Question,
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
