import type * as Phones from 'libphonenumber-js'
import { lazily } from './remember'
import { fail } from './value-error'

// Its table of countries is slow to load, and many configs have no phone number.
const library = lazily(() => require('libphonenumber-js') as typeof Phones)

/** The international format, whether or not such a number can exist. */
export function formatPhone(text: string, country: string): string | undefined {
  return parse(text, country)?.formatInternational()
}

/** Such as `+12025550143`, without any extension. Nothing for a number that cannot exist. */
export function phoneInE164(text: string, country: string): string | undefined {
  const phone = parse(text, country)
  return phone?.isValid() ? phone.number : undefined
}

/** Checks the country that a number without a leading `+` is read as being in. */
export function phoneRegion(code: string): string {
  if (library().isSupportedCountry(code.toUpperCase())) return code
  return fail(`"${code}" is no region. Write a country's two-letter code, such as US or GB`)
}

function parse(text: string, country: string): Phones.PhoneNumber | undefined {
  return library().parsePhoneNumberFromString(text, country.toUpperCase() as Phones.CountryCode)
}
