import { countryCode, countryFormat } from '../../../values/countries'
import { languageTag } from '../../../values/language-tags'
import { phoneInE164, phoneRegion } from '../../../values/phone'
import { fail } from '../../../values/value-error'
import { type FunctionTable, withoutArguments } from './function'

export const CODES: FunctionTable = {
  COUNTRY_CODE_ISO3166: {
    takes: '[format]',
    gives:
      "A country's `alpha2` (the default), `alpha3` or `numeric` code, from any code or its name in many languages",
    example: ['Deutschland', 'alpha3'],
    build(args) {
      const format = args.optional(0, countryFormat)
      return (value) => countryCode(value, format) ?? fail('COUNTRY_CODE_ISO3166 was given no known country')
    },
  },
  LANGUAGE_RFC5646: withoutArguments(
    "A language's tag, from any code or tag, or its English name",
    'Portuguese (Brazil)',
    (value) => languageTag(value) ?? fail('LANGUAGE_RFC5646 was given no known language'),
  ),
  PHONE_NUMBER_E164: {
    takes: '[region]',
    gives: 'A valid number in E.164, without its extension. The default region is `US`',
    example: ['020 7946 0958', 'GB'],
    build(args) {
      const region = args.optional(0, phoneRegion) ?? 'US'
      return (value) =>
        phoneInE164(value, region) ??
        fail(`PHONE_NUMBER_E164 was given no valid number for the region ${region}`)
    },
  },
}
