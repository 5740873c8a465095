// Reads all the forms about one account as one review.
import type { FormInstance, StoredForm } from '../model/forms'
import { compareText, distinct } from '../values/order'
import { type Decision, readAnswer } from './answer'
import { languageOfForm } from './form-name'

export interface Review {
  /** The earliest answer. */
  readonly decision: Decision | undefined
  /** Instances that still await an answer. Empty once there is a decision. */
  readonly open: readonly { form: StoredForm; instance: FormInstance }[]
  /** The forms that hold the decision or the open instances. */
  readonly forms: readonly StoredForm[]
  /** The others: closed, expired, doubled, or never sent to anyone. */
  readonly spentForms: readonly StoredForm[]
  /** Each completes "The review of … ". */
  readonly faults: readonly string[]
}

/** A form last changed before `expiredBefore` has expired, unless it was answered. */
export function readReview(unsorted: readonly StoredForm[], expiredBefore: number): Review {
  const forms = [...unsorted].sort((a, b) => a.modified - b.modified || compareText(a.id, b.id))
  const answers = forms
    .flatMap((form) => form.instances.map((instance) => ({ form, instance, answer: readAnswer(instance) })))
    .sort((a, b) => a.instance.modified - b.instance.modified || compareText(a.instance.id, b.instance.id))

  const faults = answers.flatMap(({ answer }) =>
    answer.kind === 'closed' && answer.fault ? [`has an answer that ${answer.fault}, which is ignored`] : [],
  )
  const [decision, ...later] = answers.flatMap(({ answer }) =>
    answer.kind === 'decided' ? [answer.decision] : [],
  )
  if (decision) {
    if (later.some(({ linkTo }) => linkTo !== decision.linkTo))
      faults.push(
        'has answers that disagree. The earliest stands. If it is wrong, mend it with keepApart or keepTogether',
      )
    return { decision, open: [], forms, spentForms: [], faults }
  }

  const pending = answers.filter(
    ({ answer, form }) => answer.kind === 'pending' && form.modified >= expiredBefore,
  )
  const live = formsThatAskNobodyTwice(forms, pending)
  return {
    decision: undefined,
    open: pending.filter(({ form }) => live.includes(form)),
    forms: live,
    spentForms: forms.filter((form) => !live.includes(form)),
    faults,
  }
}

/**
 * Two runs at once can each raise a form, or each send the same one. Whoever then lacks a form is asked afresh.
 * Forms in different languages are no doubles, even where one reviewer has both.
 */
function formsThatAskNobodyTwice(forms: readonly StoredForm[], pending: Review['open']): StoredForm[] {
  const askedIn = new Map<string, FormInstance['recipient'][]>()

  return forms.filter((form) => {
    const itsReviewers = pending
      .filter((each) => each.form === form)
      .map(({ instance }) => instance.recipient)
    const all = [...(askedIn.get(languageOfForm(form)) ?? []), ...itsReviewers]
    if (itsReviewers.length === 0 || distinct(all).length < all.length) return false

    askedIn.set(languageOfForm(form), all)
    return true
  })
}
