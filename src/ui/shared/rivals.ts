import { type AccountResult, accountRefText } from '../../model/results'

export type AccountRef = Pick<AccountResult, 'source' | 'accountId'>

/** Most people have one account in a source, so a candidate who has another is often someone else. */
export function isRival(linkedAccount: string, subject: AccountRef): boolean {
  return linkedAccount.startsWith(`${subject.source}/`) && linkedAccount !== accountRefText(subject)
}
