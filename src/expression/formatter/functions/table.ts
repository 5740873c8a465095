import { CODES } from './codes'
import { DATES } from './dates'
import type { FormatterFunction, FunctionTable } from './function'
import { GENERATORS } from './generators'
import { LOOKUPS } from './lookups'
import { CLEANING, CUTTING_AND_JOINING, LETTER_CASE } from './text'

/** By the heading that each has in the docs. */
export const FUNCTION_GROUPS: Readonly<Record<string, FunctionTable>> = {
  'Letter case': LETTER_CASE,
  Cleaning: CLEANING,
  'Cutting and joining': CUTTING_AND_JOINING,
  'Countries, languages and phones': CODES,
  Dates: DATES,
  'Look-ups': LOOKUPS,
  Generators: GENERATORS,
}

export const FUNCTIONS: ReadonlyMap<string, FormatterFunction> = new Map(
  Object.values(FUNCTION_GROUPS).flatMap((group) => Object.entries(group)),
)
