// The learned model alone: indexing, fitting and both passes. Everyone's owner is known here, so errors are counted too.
import { assess } from '../src/match/learned/assessment'
import { Columns } from '../src/match/learned/columns'
import { fitRates } from '../src/match/learned/fitting'
import { Loans } from '../src/match/learned/loans'
import { Population } from '../src/match/learned/population'
import { priorRates } from '../src/match/learned/rates'
import { sampleOf } from '../src/match/learned/sample'
import { finish } from '../src/model/steps'
import { newcomerNumber, ownerOfNewcomer, personNumber } from './people'
import { timed, upTo } from './timing'

const ATTRIBUTES = [
  { attribute: 'first', kind: 'givenName' },
  { attribute: 'last', kind: 'familyName' },
  { attribute: 'born', kind: 'date' },
  { attribute: 'phone', kind: 'phone' },
]

export function measureLearning(people, newcomers) {
  const tenth = timed(() => fitAndMatch(people / 10, newcomers / 10))
  const whole = timed(() => fitAndMatch(people, newcomers))

  return {
    'CPU s': whole.seconds,
    'peak MB': process.resourceUsage().maxRSS / 1024,
    'times a tenth of the size': whole.seconds / tenth.seconds,
    ...whole.result,
  }
}

function fitAndMatch(people, newcomers) {
  const columns = new Columns(ATTRIBUTES, { placeholderValues: [], matchNicknames: [] }, Date.now())
  const population = new Population(columns)
  for (const number of upTo(people)) population.add(columns.profileOf(personNumber(number)))

  const accounts = upTo(newcomers).map((number) => columns.profileOf(newcomerNumber(number, people)))
  const lessons = sampleOf(accounts, 5000).map((account) => ({ account, isSettled: false }))
  const { rates } = finish(fitRates(population, lessons, { rates: priorRates(columns), accounts: 20 }))

  const loans = new Loans(population)
  const bestFor = (number) =>
    assess(population, { account: accounts[number], without: loans.withoutLoanOf(number) }, rates)
      .candidates[0]
  const isSure = (best) => best?.probability >= 0.99 && !best.guard

  for (const number of upTo(newcomers)) {
    const best = bestFor(number)
    if (isSure(best)) loans.offer(number, best.pair.row, accounts[number])
  }
  loans.settle()

  const counts = { links: 0, 'wrong links': 0, reviews: 0, missed: 0 }
  for (const number of upTo(newcomers)) {
    const [best, owner] = [bestFor(number), ownerOfNewcomer(number, people)]
    if (isSure(best)) counts[best.pair.row === owner ? 'links' : 'wrong links']++
    else if (best?.probability >= 0.3) counts.reviews++
    else if (owner !== undefined) counts.missed++
  }
  return counts
}
