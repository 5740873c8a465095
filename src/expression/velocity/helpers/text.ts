// `$Normalize`, `$AddressParse` and `$MD5`
import { createHash } from 'node:crypto'
import { NAME_PART_GIVES, namePartReader } from '../../../values/name-parts'
import { properName } from '../../../values/person-name'
import { formatPhone } from '../../../values/phone'
import { toLowerAscii } from '../../../values/plain-letters'
import { findRegion, withRegionCode } from '../../../values/regions'
import { collapseSpaces } from '../../../values/text'
import { normalizeAddress, parseAddress, stateOfCity } from '../../../values/us-address'
import { readWrittenDate } from '../../../values/written-date'
import { Helper, type HelperFunction, onText } from './helper'

/** With no country, NG 2.1 tidies only an address that has no street. */
function addressIn(text: string, country: string | undefined): string {
  const isAmerican = !country || country.trim().toUpperCase() === 'US'
  return withRegionCode(isAmerican ? normalizeAddress(text) : text, country ?? '')
}

export function normalizeHelper(isAs22: boolean): Helper {
  const forBirthDates = new Helper(normalizeFunctions(isAs22, true))
  return new Helper(normalizeFunctions(isAs22, false), { forBirthDates })
}

function normalizeFunctions(isAs22: boolean, isBirthDate: boolean): Record<string, HelperFunction> {
  return {
    date: {
      takes: 'text, [order]',
      gives: 'The date in ISO 8601. `order` is a list such as `mdy,dmy`, by default `dmy,mdy`',
      example: '"03/04/1990"',
      call: onText(
        (text, orders, now) => readWrittenDate(text, { orders, now, isBirthDate })?.toISOString(),
        '',
      ),
    },
    phone: {
      takes: 'text, [country]',
      gives: 'The international form, valid or not. The default country is `US`',
      example: '"020 7946 0018", "GB"',
      call: onText((text, country) => formatPhone(text, country || 'US'), ''),
    },
    name: {
      takes: 'text',
      gives: 'In proper case',
      example: '"ADA VAN MCCOY"',
      call: onText(properName, ''),
    },
    fullName: {
      takes: 'text',
      gives: 'The same, without surplus white space',
      example: `"SEAN O'NEIL"`,
      call: onText((text) => properName(collapseSpaces(text)), ''),
    },
    namePart: {
      takes: 'text, part',
      gives: NAME_PART_GIVES,
      example: '"van Lind, Dr. Ada M., MD", "family"',
      call: onText((text, part = '') => namePartReader(part)(text), ''),
    },
    ssn: {
      takes: 'text',
      gives: 'Its digits, if there are nine',
      example: '"078-05-1120"',
      call: onText((text) => /^\d{9}$/.exec(text.replace(/\D/g, ''))?.[0], ''),
    },
    address: {
      takes: 'text, [country]',
      gives:
        'With the region as its code, for `US`, `GB` or `UK`. With no country, only for a US city and state',
      example: '"Boise, idaho 83702-1234"',
      call: onText((text, country) => addressIn(text, country || (isAs22 ? 'US' : undefined)), ''),
    },
    ascii: {
      takes: 'text, [language]',
      gives: 'Lower-case ASCII, spelt as in `de`, `no`, `da` or `sv` if that is the language',
      example: '"Müller", "de-AT"',
      call: onText(toLowerAscii, ''),
    },
  }
}

export const ADDRESS_HELPER = new Helper({
  parse: {
    takes: 'text',
    gives: 'A US address as `street_address1`, `city`, `state`, `postal_code` and `country`',
    call: onText(parseAddress),
  },
  getCityState: {
    takes: 'city',
    gives: 'The state of a large US city',
    example: '"Tulsa"',
    call: onText((city) => stateOfCity(city)?.name),
  },
  getCityStateCode: {
    takes: 'city',
    gives: 'Its code',
    example: '"Tulsa"',
    call: onText((city) => stateOfCity(city)?.code),
  },
  getStateName: {
    takes: 'code, country',
    gives: "The region's name, for `US`, `GB` or `UK`. Empty if unknown",
    example: '"NY", "US"',
    call: onText((code, country = 'US') => findRegion(code, country)?.name, ''),
  },
  getStateCode: {
    takes: 'name, country',
    gives: 'Its code, in the same way',
    example: '"kent", "GB"',
    call: onText((name, country = 'US') => findRegion(name, country)?.code, ''),
  },
})

export const MD5_HELPER = new Helper(
  {},
  {
    itself: {
      takes: 'text',
      gives: 'The digest in hex. Empty for blank text',
      example: '"abc"',
      call: onText((text) => text.trim() && createHash('md5').update(text).digest('hex'), ''),
    },
  },
)
