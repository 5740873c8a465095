// Enough made-up people for the learned model to learn from.
import { newcomerNumber, personNumber } from '../../bench/people'
import { companyWith } from './company'

export const COMPARED = ['first', 'last', 'born', 'phone']

export const learnedOn = (attributes = COMPARED, more = {}) => ({
  matchModel: 'learned',
  matchAttributes: attributes.map((attribute) => ({ attribute })),
  matchAutoLink: true,
  fusionOwnerIsGlobalReviewer: true,
  ...more,
})

export const numbered = (count, prefix, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, number) => [prefix + number, make(number)]))

export const KNOWN = 120

/** `u0` and so on. `more` gives each further attributes. */
export const knownPeople = (more = (_number) => ({})) =>
  numbered(KNOWN, 'u', (number) => ({ ...personNumber(number), ...more(number) }))

/** `n0` and so on. The even ones are known people with one slip, and the odd ones strangers. */
export const newAccounts = (count = 80, more = (_number) => ({})) =>
  numbered(count, 'n', (number) => ({ ...newcomerNumber(number, KNOWN), ...more(number) }))

/** The crowd, and these few besides. */
export function crowdWith({ identities = {}, accounts = {}, config = {} } = {}) {
  return companyWith({
    config: learnedOn(COMPARED, {
      uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
      ...config,
    }),
    identities: { ...knownPeople(), ...identities },
    sources: { HR: { ...newAccounts(), ...accounts } },
  })
}
