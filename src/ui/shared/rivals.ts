import { type AccountResult, accountRefText } from '../../model/results'

export type Subject = Pick<AccountResult, 'source' | 'accountId'>

/** Most people have one account in a source, so a candidate who has another is often someone else. */
export function isRival(heldAccount: string, subject: Subject): boolean {
  return heldAccount.startsWith(`${subject.source}/`) && heldAccount !== accountRefText(subject)
}
