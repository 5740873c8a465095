// Who the people really are, and which row of which source is whose.
const GIVEN =
  `Ada Bruno Chen Dilys Emil Farida Gustav Hattie Ivo Jörg Kaito Lucía Moses Nadia Osric Priya Quentin Rosalind
  Søren Tamsin Umberto Vesna Wolfgang Ximena Yusuf Zoë Beatrix Cormac Dmitri Esther Fergus Greta Hiroshi Ingrid`.split(
    /\s+/,
  )
const FAMILY =
  `Lind Okafor Weiß Orrin Tanaka Pembury Rayburn Núñez Kowalczyk Haddad Fitzgerald Bjørnstad Castellano Dubois
  Eriksen Gallagher Holmgren Ibrahim Jankowski Kealoha Mbeki Novák Papadopoulos Quill Stroud Thompson Ueda Voskuijlen
  Whitlock Yamamoto Zeller Achterberg Brandt Chaudhry Delacroix Espinoza Müller Trevithick Sandoval Underhill`.split(
    /\s+/,
  )
const DEPARTMENTS = ['Finance', 'Estates', 'Law', 'Sales', 'Research']

const PREFIXES = { HR: 'E', Temps: 'T', Directory: 'u' }
export const SOURCES = Object.keys(PREFIXES)
export const ROSTERS = ['HR', 'Temps']

const usernameOf = ({ first, last }, at) =>
  `${first[0]}${last}`
    .toLowerCase()
    .replace(/[^a-z]/g, '')
    .slice(0, 6) + (at % 2 ? at : '')

export class Truth {
  humans = []
  /** Each has `source`, `id` and `human`, and the values that the source shows. */
  rows = []
  /** ISC's identities from before Fusion. The inactive ones are out of scope. */
  identities = []
  private lastId = 100

  constructor(private readonly dice) {
    for (let at = 0; at < 26; at++) this.addRow('HR', this.newHuman())
    for (let at = 0; at < 14; at++) this.addRow('Temps', this.newHuman())
    for (const { human } of this.rows.filter((_, at) => at % 3 === 0)) this.addRow('Directory', human)

    const known = this.humans.slice(0, 6).map((human) => ({ human, state: 'active' }))
    const leavers = Array.from({ length: 4 }, () => ({ human: this.newHuman(), state: 'inactive' }))
    this.identities = [...known, ...leavers].map(({ human, state }, at) => ({
      ...human,
      human,
      state,
      login: `${human.first}.${human.last}`.toLowerCase(),
      // What one of the newcomers would get.
      username: usernameOf(this.humans[10 + at], at),
    }))
    // Two of them may have drawn one.
    for (const each of this.identities)
      if (this.identities.some((other) => other !== each && other.username === each.username))
        each.username += 'x'
  }

  /** A stranger, unless `like` makes them somebody's twin or namesake. */
  newHuman(like = {}) {
    const { dice } = this
    const part = (count, from) => String(from + dice.below(count)).padStart(2, '0')

    for (;;) {
      const drawn = {
        first: dice.pick(GIVEN),
        last: dice.pick(FAMILY),
        born: `${part(45, 1955)}-${part(12, 1)}-${part(28, 1)}`,
      }
      const human = { ...drawn, ...like, number: this.humans.length }
      const isChanceLikeness = (other) =>
        (!like.born && other.born === human.born) || (!like.first && this.isCalled(other, human))
      if (!this.humans.some(isChanceLikeness)) return this.humans[this.humans.push(human) - 1]
    }
  }

  addRow(source, human, id = PREFIXES[source] + ++this.lastId) {
    const { first, last, born } = human
    const row = { source, id, human, first, last, born, dept: this.dice.pick(DEPARTMENTS), status: 'Active' }
    // Half of the logins carry the number of their person's row. It stays, whoever gets that number later.
    if (source === 'Directory' && human.number % 2 === 0)
      row.staffNo = this.rowsIn(...ROSTERS).find((each) => each.human === human)?.id
    this.rows.push(row)
    return row
  }

  remove(isGone) {
    this.rows = this.rows.filter((row) => !isGone(row))
  }

  /** They take a family name that makes them nobody's namesake. The sources hear of it one by one. */
  marry(human) {
    const last = this.dice
      .shuffled(FAMILY)
      .find((name) => !this.humans.some((other) => this.isCalled(other, { ...human, last: name })))
    Object.assign(human, { last, formerly: [...(human.formerly ?? []), human.last] })
  }

  rowsIn(...sources) {
    return this.rows.filter(({ source }) => sources.includes(source))
  }

  isEmployed(human) {
    return this.rowsIn(...ROSTERS).some((row) => row.human === human)
  }

  private isCalled(human, { first, last }) {
    return human.first === first && [human.last, ...(human.formerly ?? [])].includes(last)
  }
}
