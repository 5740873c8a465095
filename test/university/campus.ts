// A made-up university: 360 people in HR, a student system and a directory, and whose account each row really is.
import { stringify } from 'csv-stringify/sync'
import { Dice } from '../faults/dice'

const PEOPLE = 360
const WITH_LOGIN = 211

const FIRST_NAMES =
  `Adaeze Alban Anouk Arjun Astrid Bashir Bianca Bruno Carys Cédric Chiara Dalia Declan Dong Eamon Ebba Elias Fatima
  Felix Freya Gaspar Gita Hamza Hedda Idris Ilka Imran Isla Jasper Jin Joaquín Katja Kwame Lars Liesel Lorenzo Maeve
  Mikkel Miriam Nasir Nuria Oisín Olga Pavel Pilar Rashid Rhea Ruben Saoirse Selim Signe Tamsin Thiago Ulla Vikram Yara`.split(
    /\s+/,
  )
const LAST_NAMES =
  `Achterberg Adeyemi Alvarado Aziz Baptiste Bergström Bianchi Blackwood Carvalho Chandra Costa Cullen Demirel Doyle
  Dragomir Engel Eze Falk Ferreira Fujimoto Gallagher Ghosh Grünwald Halloran Hoang Huxley Ishikawa Ivanova Jaramillo
  Joshi Kaminski Keane Khoury Kim Laurent Lehtonen Lombardi Madsen Mahlangu Medina Molnár Naidoo Nielsen Obi Ortiz Pak
  Pereira Popescu Qureshi Ramírez Reinholt Sato Sauer Sokolov Tan Toivonen Uddin Varga Vos Walsh Weiss Xu Young Zamora`.split(
    /\s+/,
  )
const DEPARTMENTS = ['Biology', 'Chemistry', 'Estates', 'Finance', 'History', 'Law', 'Library']

/** Those to whom something happens. Everyone else follows from the seed. */
const CAST = {
  assistant: {
    first: 'Nora',
    last: 'Quill',
    born: '2001-03-09',
    job: 'Terminated',
    studies: 2029,
    login: 'nquill',
  },
  transfer: { first: 'Tobias', last: 'Wren', born: '2000-11-23', studies: 2027, login: 'wrent' },
  leaver: {
    first: 'Margaret',
    last: 'Stroud',
    born: '1971-06-30',
    job: 'Active',
    login: 'mstroud',
    signsAs: 'Marge',
  },
  retiree: { first: 'Hugh', last: 'Pemberton', born: '1959-02-14', job: 'Active', login: 'hpemberton' },
  twice: { first: 'Wiebke', last: 'Thorn', born: '1998-08-05', studies: 2028, login: 'wthorn' },
  twin: { first: 'Daniel', last: 'Frost', born: '2003-12-01', job: 'Active', login: 'dfrost' },
  otherTwin: {
    first: 'Daniela',
    last: 'Frost',
    born: '2003-12-01',
    job: 'Active',
    studies: 2029,
    login: 'frostd',
  },
  father: { first: 'Conrad', last: 'Yates', born: '1968-04-17', job: 'Active', login: 'cyates' },
}

const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '')
const withTypo = (text) => text + text.at(-1)

export class Campus {
  rows = { HR: new Map(), Students: new Map(), Directory: new Map() }
  /** Who each account is, by `Source/id`. It remembers accounts that have gone. */
  truth = new Map()
  people = []
  cast
  private readonly dice

  constructor(seed) {
    this.dice = new Dice('university', seed)
    this.cast = Object.fromEntries(
      Object.entries(CAST).map(([role, person]) => [role, this.admit({ ...person })]),
    )
    while (this.people.length < PEOPLE) this.admit(this.stranger())
  }

  /** Opens the accounts that the person's `job`, `studies` and `login` call for. */
  admit(person) {
    this.people.push(person)
    if (person.job) this.hire(person, { status: person.job })
    if (person.studies) this.enrol(person)
    if (person.login) this.giveLogin(person)
    return person
  }

  hire(person, more = {}) {
    const { first, last, born } = { ...person, ...more }
    const id = `E${1000 + this.truth.size}`
    return this.open('HR', id, person, {
      emp_no: id,
      full_name: `${first} ${last}`,
      given_name: first,
      family_name: last,
      date_of_birth: born,
      department: this.dice.pick(DEPARTMENTS),
      status: more.status ?? 'Active',
    })
  }

  close(source, person) {
    for (const id of this.rows[source].keys()) {
      if (this.truth.get(`${source}/${id}`) === person) this.rows[source].delete(id)
    }
  }

  get files() {
    const csv = (rows) => stringify([...rows.values()], { header: true })
    const { HR, Students, Directory } = this.rows
    return { 'hr.csv': csv(HR), 'students.csv': csv(Students), 'directory.csv': csv(Directory) }
  }

  /** The student system shouts surnames, and some are mistyped. */
  private enrol(person) {
    const { first, born, studies } = person
    const last = (this.chance(10) ? withTypo(person.last) : person.last).toUpperCase()
    const id = `S${1000 + this.truth.size}`
    this.open('Students', id, person, {
      student_no: id,
      student: `${last}, ${first}`,
      forename: first,
      surname: last,
      dob: born,
      class_of: studies,
      status: 'Enrolled',
    })
  }

  /** The directory knows no birthdays and no accents. */
  private giveLogin(person) {
    const { login, signsAs } = person
    const [givenName, sn] = [signsAs ?? plain(person.first), plain(person.last)]
    this.open('Directory', login, person, { login, cn: `${givenName} ${sn}`, givenName, sn })
  }

  private open(source, id, person, row) {
    this.rows[source].set(id, row)
    this.truth.set(`${source}/${id}`, person)
    return `${source}/${id}`
  }

  /** Names repeat by chance, but never together with a birthday: no rule could tell those two apart. */
  private stranger() {
    const { dice } = this
    const isStudent = this.chance(65)
    const twoDigits = (most) => String(1 + dice.below(most)).padStart(2, '0')
    const year = isStudent ? 1998 + dice.below(9) : 1960 + dice.below(36)
    const person = {
      first: dice.pick(FIRST_NAMES),
      last: dice.pick(LAST_NAMES),
      born: `${year}-${twoDigits(12)}-${twoDigits(28)}`,
      job: !isStudent || this.chance(15) ? 'Active' : undefined,
      studies: isStudent ? 2027 + dice.below(4) : undefined,
    }
    if (this.people.some(({ last, born }) => last === person.last && born === person.born))
      return this.stranger()

    const loginsLeft = WITH_LOGIN - this.rows.Directory.size
    return dice.below(PEOPLE - this.people.length) < loginsLeft
      ? { ...person, login: this.loginFor(person) }
      : person
  }

  /** Over the years there were three conventions. */
  private loginFor({ first, last }) {
    const forms = [first[0] + last, first[0] + last, last + first[0], `${first}_${last[0]}`]
    const base = plain(this.dice.pick(forms)).toLowerCase()

    let login = base
    for (let number = 2; this.rows.Directory.has(login); number++) login = base + number
    return login
  }

  private chance(percent) {
    return this.dice.below(100) < percent
  }
}
