// A seeded story of one company: what its sources hold on each day, and whose account each one really is.
import { Dice } from './dice'

export const SOURCES = [
  { name: 'HR', correlationMode: 'correlate' },
  { name: 'Contractors' },
  { name: 'Badges', sourceType: 'record', correlationMode: 'correlate' },
  { name: 'Archive', sourceType: 'record' },
  { name: 'Directory', sourceType: 'orphan', correlationMode: 'correlate', disableNonMatchingAccounts: true },
  { name: 'Mail', sourceType: 'orphan' },
]

const EMPLOYERS = ['HR', 'Contractors']
const SYSTEMS = ['Badges', 'Archive', 'Directory', 'Mail']
const DAYS = 6
const EVENTS_A_DAY = 4

// No two are alike, so only the look-alikes that the story makes will match.
const NAMES =
  `Ana Silva, Boris Petrov, Chen Wu, Dmitri Kovacs, Esther Mbeki, Farid Haddad, Greta Lindqvist, Hugo Dupont,
  Ines Ortega, Jamal Wright, Kiko Tanaka, Lucy Byrne, Mohan Gupta, Nell Fischer, Otto Jansen, Priya Rao, Quentin Abbot,
  Rosa Esposito, Sven Nyberg, Tariq Yilmaz, Uma Zhou, Viktor Cerny, Wendy Ibsen, Xavi Quiroga, Yusuf Demir, Zoe Vlachos,
  Bridget Okafor, Caspar Thiel, Effie Gordon, Gwyn Llewellyn, Ludwig Moser, Phoebe Unwin`.split(/,\s+/)

/** Gives the accounts of each day. An account's `human` is the truth, which the connector never sees. */
export function historyFor(seed) {
  const story = new Story(new Dice('history', seed))
  const days = [story.foundingDay()]

  // Dealt like cards, so that every history has every kind of event.
  const deck = story.dice.shuffled([...EVENTS, ...EVENTS])
  while (days.length < DAYS) {
    for (const event of deck.splice(0, EVENTS_A_DAY)) event(story)
    days.push(story.endDay())
  }
  return days
}

class Story {
  dice
  accounts = []
  /** Those who joined before today, and have not left. */
  staff = []
  joinedToday = []
  leavers = []
  private readonly unusedNames
  private accountsMade = 0

  constructor(dice) {
    this.dice = dice
    this.unusedNames = dice.shuffled(NAMES)
  }

  foundingDay() {
    const [known, ...others] = Array.from({ length: 7 }, () => this.newHuman())
    this.hire(known, { source: 'HR', identity: known.id })
    this.open(known, 'Directory', misspelt(known))
    for (const human of others) this.hire(human)
    for (const human of others.slice(0, 4)) this.open(human, this.dice.pick(SYSTEMS))
    this.open(this.newHuman(), 'Directory')
    createdTwice(this)
    return this.endDay()
  }

  endDay() {
    this.staff.push(...this.joinedToday.splice(0))
    return structuredClone(this.accounts)
  }

  newHuman() {
    const [first, last] = this.unusedNames.pop().split(' ')
    return { id: `${first}-${last}`, first, last }
  }

  hire(human, { source = this.dice.pick(EMPLOYERS), ...more } = {}) {
    this.open(human, source, more)
    this.joinedToday.push(human)
  }

  open({ id, first, last }, source, more = {}) {
    this.accounts.push({
      source,
      id: `a${++this.accountsMade}`,
      human: id,
      first,
      last,
      dept: 'Sales',
      ...more,
    })
  }

  /** Takes someone out of `staff`, so that nothing else happens to them today. */
  takeSomeone() {
    return this.staff.splice(this.dice.below(this.staff.length), 1)[0]
  }

  accountsOf({ id }) {
    return this.accounts.filter(({ human }) => human === id)
  }

  closeAccountsOf({ id }) {
    this.accounts = this.accounts.filter(({ human }) => human !== id)
  }
}

const misspelt = ({ last }) => ({ last: last + last.at(-1) })

const EVENTS = [
  joiner,
  joinerInTwoSources,
  lookAlike,
  misspeltAccount,
  exactAccount,
  stray,
  mover,
  leaver,
  rehire,
  newContract,
]

/** Under two names that no rule can match. The double may have an old identity, and a review that offers it. */
function createdTwice(story) {
  const { dice } = story
  const [human, double] = [story.newHuman(), story.newHuman()]
  const marks = { doubleOf: human.id, foundOnDay: dice.pick([2, 3]) }

  story.open(human, dice.pick(EMPLOYERS))
  story.open(double, dice.pick(EMPLOYERS), { ...marks, ...dice.pick([{}, { identity: double.id }]) })
  story.open(double, dice.pick(SYSTEMS))
  story.open(double, dice.pick(SYSTEMS), misspelt(double))
}

function joiner(story) {
  const human = story.newHuman()
  story.hire(human)
  story.open(human, 'Directory')
}

function joinerInTwoSources(story) {
  const human = story.newHuman()
  story.hire(human, { source: 'HR' })
  story.open(human, 'Contractors', story.dice.pick([{}, misspelt(human)]))
}

/** Somebody else, with nearly the same name and so the same wish for a user name. */
function lookAlike(story) {
  const { id, first, last } = story.dice.pick(story.staff)
  const ending = 'a'.repeat(1 + story.accounts.filter(({ human }) => human.startsWith(`${id}-like`)).length)
  story.open(
    { id: `${id}-like-${ending}`, first: first + ending, last },
    story.dice.pick([...EMPLOYERS, 'Directory']),
  )
}

function misspeltAccount(story) {
  const human = story.dice.pick(story.staff)
  story.open(human, story.dice.pick(SYSTEMS), misspelt(human))
}

/** In a system where they have none: a run that dies between correlating two leaves the second to a reviewer. */
function exactAccount(story) {
  const human = story.dice.pick(story.staff)
  const taken = story.accountsOf(human).map(({ source }) => source)
  story.open(human, story.dice.pick(SYSTEMS.filter((name) => !taken.includes(name))) ?? 'Archive')
}

function stray(story) {
  story.open(story.newHuman(), story.dice.pick(['Directory', ...SYSTEMS]))
}

function mover(story) {
  const human = story.takeSomeone()
  for (const account of story.accountsOf(human))
    Object.assign(account, { dept: 'Legal', last: `${account.last}-Ng` })
}

function leaver(story) {
  const human = story.takeSomeone()
  story.closeAccountsOf(human)
  story.leavers.push(human)
}

function rehire(story) {
  if (story.leavers.length === 0) leaver(story)
  story.hire(story.leavers.shift())
}

/** The old accounts go on the day that the new one comes, so the person is empty while a reviewer decides. */
function newContract(story) {
  const human = story.takeSomeone()
  story.closeAccountsOf(human)
  story.hire(human, misspelt(human))
}
