import { type Region, findRegion, sameWords } from './regions'
import STATES from './us-states.json'

export interface Address {
  street_address1: string | null
  city: string | null
  state: string | null
  postal_code: string | null
  country: string | null
}

const ZIP = /(?<!^)\b\d{5}(-\d{4})?\b/g
const CITY_STATE_ZIP = /^([^\d,]+),([^\d,]+)(?:(\d{5})(?:-\d{4})?)?$/

const findState = (codeOrName: string) => findRegion(codeOrName, 'US')

/** Knows only the larger cities. Where states share a city's name, the table picks one. */
export function stateOfCity(city: string): Region | undefined {
  return STATES.find(({ cities }) => cities.some((known) => sameWords(known, city)))
}

/** Tidies `austin, texas 78701-1234`. An address of any other shape is only trimmed. */
export function normalizeAddress(written: string): string {
  const text = written.trim()
  const [, city = '', stateText = '', zip] = CITY_STATE_ZIP.exec(text) ?? []
  const state = findState(stateText)
  if (!state) return text

  return `${city.trim()}, ${state.code}${zip ? ` ${zip}` : ''}`
}

export function parseAddress(written: string): Address {
  const text = written.trim()
  const zip = [...text.matchAll(ZIP)].at(-1)
  const withoutZip = zip ? text.slice(0, zip.index) + text.slice(zip.index + zip[0].length) : text
  const parts = withoutZip
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean)

  const streetAt = parts.findIndex((part) => /\d/.test(part))
  const stateAt = parts.map((part) => findState(part) !== undefined).lastIndexOf(true)
  const [city, country] = parts.filter((_, at) => at !== streetAt && at !== stateAt)

  return {
    street_address1: parts[streetAt] ?? null,
    city: city ?? null,
    state: parts[stateAt] ?? null,
    postal_code: zip?.[0] ?? null,
    country: country ?? null,
  }
}
