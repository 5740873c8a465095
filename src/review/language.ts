import type { Config } from '../config/config'
import type { Identity } from '../model/accounts'
import { textIn } from '../model/attributes'
import { type Language, languageCalled } from '../values/language'

const LANGUAGE_ATTRIBUTES = ['preferredLanguage', 'language', 'locale', 'userLanguage']

/** The language of a reviewer's forms and emails. Nothing while localization is off. */
export function languageOf(config: Config, reviewer: Identity | undefined): Language | undefined {
  if (!config.enableLocalization) return undefined

  const attributes = reviewer?.attributes ?? {}
  const stated = [config.identityLanguageAttribute, ...LANGUAGE_ATTRIBUTES]
    .map((name) => textIn(attributes, name))
    .find(Boolean)
  return languageCalled(stated ?? '') ?? languageCalled(config.defaultLanguage) ?? 'en'
}
