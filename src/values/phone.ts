import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js'

/** The international format, whether or not such a number can exist. */
export function formatPhone(text: string, country: string): string | undefined {
  return parsePhoneNumberFromString(text, country.toUpperCase() as CountryCode)?.formatInternational()
}
