import { CODES } from './codes'
import { DATES } from './dates'
import { LOGIC } from './logic'
import type { Operation, OperationTable } from './operation'
import { RANDOM } from './random'
import { UNIQUE_RULES, UTILITY_RULE, compileRule, refuseGenerator } from './rules'
import { SOURCES } from './sources'
import { TEXT } from './text'

const RULES_AND_USERNAMES: OperationTable = {
  // At the root of a unique definition it is several patterns, and never comes here.
  usernameGenerator: {
    takes: 'patterns, [sourceCheck], [variables]',
    gives: 'The first free pattern. Only as the whole of a unique definition',
    build: (settings) => refuseGenerator('a usernameGenerator', settings),
  },
  rule: {
    takes: 'name, [operation]',
    gives: `An operation of \`${UTILITY_RULE}\`, below. Or, in a create profile's field with a \`template\`, \`${UNIQUE_RULES.join('` or `')}\``,
    build: compileRule,
  },
}

/** By the heading that each has in the docs. */
export const OPERATION_GROUPS: Readonly<Record<string, OperationTable>> = {
  'Getting a value': SOURCES,
  'Choosing and joining': LOGIC,
  Text: TEXT,
  'Countries, languages and phones': CODES,
  Dates: DATES,
  'Random values': RANDOM,
  'Usernames and rules': RULES_AND_USERNAMES,
}

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.values(OPERATION_GROUPS).flatMap((group) => Object.entries(group)),
)
