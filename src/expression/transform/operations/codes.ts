import { countryCode, countryFormat } from '../../../values/countries'
import { languageTag } from '../../../values/language-tags'
import { phoneInE164, phoneRegion } from '../../../values/phone'
import { type OperationTable, onInput, withoutSettings } from './operation'

/** Java's locales keep the codes that ISO 639 has withdrawn. */
const OLD_CODES: Readonly<Record<string, string>> = { he: 'iw', id: 'in', yi: 'ji' }

export const CODES: OperationTable = {
  e164phone: {
    takes: '[defaultRegion]',
    gives: 'As `PHONE_NUMBER_E164`, but null for an invalid number',
    example: ['202.555.0143'],
    build(settings) {
      const region = settings.setting('defaultRegion', phoneRegion, 'US')
      return onInput(settings, (text, run) => phoneInE164(text, region(run)))
    },
  },
  iso3166: {
    takes: '[format]',
    gives: 'As `COUNTRY_CODE_ISO3166`, but null for an unknown country',
    example: ['Norway', { format: 'numeric' }],
    build(settings) {
      const format = settings.setting('format', countryFormat, 'alpha2')
      return onInput(settings, (text, run) => countryCode(text, format(run)))
    },
  },
  rfc5646: withoutSettings(
    "As `LANGUAGE_RFC5646`, but in Java's spelling, and null if unknown",
    'Hebrew (Israel)',
    (text) =>
      languageTag(text)
        ?.replace(/^(he|id|yi)\b/, (code) => OLD_CODES[code] ?? code)
        .replaceAll('-', '_'),
  ),
}
