import { randomUUID } from 'node:crypto'
import { DIGITS, LETTERS, randomText } from '../../../values/random'
import { wholeNumber } from '../../../values/whole-number'
import type { Value } from '../run'
import type { Setting, Settings } from '../settings'
import type { Operation, OperationTable } from './operation'

/** ISC's limit. */
const LONGEST = 450

export function drawing(settings: Settings, alphabet: Setting<string>, usualLength?: string): Value {
  settings.compilation.facts.isRandom = true
  const length = settings.setting('length', wholeNumber(0, LONGEST), usualLength)
  return (run) => randomText(alphabet(run), length(run))
}

function randomCharacters(what: string, alphabet: string, usualLength: string): Operation {
  return {
    takes: '[length]',
    gives: `Random ${what}: ${usualLength} by default, and ${LONGEST} at most`,
    build: (settings) => drawing(settings, () => alphabet, usualLength),
  }
}

export const RANDOM: OperationTable = {
  uuid: {
    takes: '',
    gives: 'A random UUID',
    build({ compilation }) {
      compilation.facts.isRandom = true
      return () => randomUUID()
    },
  },
  randomAlphaNumeric: randomCharacters('letters and digits', LETTERS + DIGITS, '32'),
  randomNumeric: randomCharacters('digits', DIGITS, '10'),
}
