import { type ManagedAccount, type ManagedSource } from '../model/accounts'
import { textIn } from '../model/attributes'
import type { StoredForm } from '../model/forms'
import type { Language } from '../values/language'
import { cut } from '../values/text'

export const FORM_NAME_PREFIX = 'Fusion Review'

const LONGEST_NAME = 255
/** What follows the managed key: its bracket, and the language if the form has one. */
const ENDING = /\)(?: \[([\w-]+)\])?$/

export type AccountOnForm = Pick<ManagedAccount, 'key' | 'name' | 'nativeId'> & {
  readonly source: { name: string }
}

export function formName({ name, source, key }: AccountOnForm, language?: Language): string {
  const start = `${FORM_NAME_PREFIX} - `
  // A key too long to fit keeps its source id, which is what marks the form as ours.
  const end = ` (${cut(key, LONGEST_NAME - start.length - 20)})${language ? ` [${language}]` : ''}`
  return start + cut(`${name ?? 'Unknown'} [${source.name}]`, LONGEST_NAME - start.length - end.length) + end
}

/** A form with no language in its name is in English. */
export function languageOfForm({ name }: StoredForm): string {
  return ENDING.exec(name)?.[1] ?? 'en'
}

/** A tenant may have several Fusion sources, and their forms are named alike. */
export function isOurForm(
  form: StoredForm,
  fusionSourceId: string,
  sources: readonly ManagedSource[],
): boolean {
  if (form.instances.length > 0) return form.instances.some(({ createdBy }) => createdBy === fusionSourceId)
  return ENDING.test(form.name) && sources.some(({ id }) => form.name.includes(` (${id}::`))
}

/** The managed key or raw id of the account that the form is about. The name is never used for this. */
export function accountOn(form: StoredForm): string | undefined {
  return [...form.instances, form].map(({ input }) => textIn(input, 'account')).find(Boolean)
}
