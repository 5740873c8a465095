// The states of the US, and the nations, counties and districts of the UK, by their ISO 3166-2 codes.
// LND stands for all of Greater London, as it does in NG 2.2.
import GB_REGIONS from './gb-regions.json'
import STATES from './us-states.json'

export interface Region {
  code: string
  name: string
}

const BRITISH = Object.entries(GB_REGIONS).map(([code, name]) => ({ code, name }))
const BY_COUNTRY = new Map<string, readonly Region[]>([
  ['US', STATES],
  ['GB', BRITISH],
  ['UK', BRITISH],
])

/** What stands between two commas: a name, and perhaps a ZIP code or a postcode. */
const NAME_AND_POSTCODE = /^(\s*)(.*?)((?:\s\d{5}(?:-\d{4})?|\s[a-z]{1,2}\d[a-z\d]?\s?\d[a-z]{2})?)$/is
const LONGEST_PART = 100

export const sameWords = (known: string, typed: string) => known.toLowerCase() === typed.trim().toLowerCase()

export function findRegion(codeOrName: string, country: string): Region | undefined {
  return BY_COUNTRY.get(country.trim().toUpperCase())?.find(
    ({ code, name }) => sameWords(code, codeOrName) || sameWords(name, codeOrName),
  )
}

/** Writes the last region of an address as its code. The first part is a street or a city, whatever it is called. */
export function withRegionCode(address: string, country: string): string {
  const parts = address.trim().split(',')

  for (let at = parts.length - 1; at > 0; at--) {
    const part = parts[at] ?? ''
    const [, space, name = '', postcode] = (part.length <= LONGEST_PART && NAME_AND_POSTCODE.exec(part)) || []
    const region = findRegion(name, country)
    if (!region) continue

    parts[at] = `${space}${region.code}${postcode}`
    break
  }
  return parts.join(',')
}
