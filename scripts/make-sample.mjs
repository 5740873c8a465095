// Writes the CSV files of examples/company. Everyone in them is made up, and the seed is fixed.
import { writeFileSync } from 'node:fs'
import { stringify } from 'csv-stringify/sync'

const FIRST_NAMES =
  `Aisha Amara Anders Beatriz Björn Camille Chen Chloé Darius Deepa Elif Emeka Farah François Giulia Hana
  Hugo Ines Ivan Jamal Joanna José Kaito Kofi Leila Lucía Malik Marta Mei Mateo Nadia Noor Olu Omar Priya Quentin
  Rafael Renée Sanjay Sofia Søren Tariq Tomás Uma Viktor Wanjiru Ximena Yusuf Zainab Zoë`.split(/\s+/)
const LAST_NAMES =
  `Abara Almeida Andersson Bakker Banerjee Brennan Castellano Chowdhury Çelik Dąbrowski Delacroix Dlamini
  Eriksen Farouk Fernández Fitzgerald García Gonçalves Haddad Hashimoto Horvath Ibrahim Iyer Jankowski Jovanović
  Kaplan Kowalczyk Kuznetsov Lindqvist Mackenzie Mbeki Moreau Müller Nakamura Nguyen Novák Núñez O'Connor Okafor
  Olsen Papadakis Petrović Quintero Rahman Rossi Sandoval Schneider Singh Takahashi Thompson Umarov Valdez
  Virtanen Wagner Whitfield Yamamoto Yilmaz Zhang Zielinski Zuberi`.split(/\s+/)
const NICKNAMES = { Robert: 'Bob', Elizabeth: 'Liz', William: 'Bill', Margaret: 'Peggy' }
const DEPARTMENTS = ['Engineering', 'Finance', 'Operations', 'Research', 'Sales', 'Support']
const AGENCIES = ['Northwind Staffing', 'Blue Heron Partners', 'Keystone Temps']

let seed = 20_260_101
function randomBelow(limit) {
  seed = (seed * 48_271) % 2_147_483_647
  return seed % limit
}
const pick = (items) => items[randomBelow(items.length)]
const twoDigits = (number) => String(number).padStart(2, '0')
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('ø', 'o')
const withTypo = (text) => text.slice(0, 3) + text[4] + text[3] + text.slice(5)

const files = { identities: [], hr: [], contractors: [], directory: [], truth: [] }
const usedNames = new Set()

function newPerson(given = {}) {
  const born = `${1962 + randomBelow(40)}-${twoDigits(1 + randomBelow(12))}-${twoDigits(1 + randomBelow(28))}`
  const person = {
    first: pick(FIRST_NAMES),
    last: pick(LAST_NAMES),
    born,
    department: pick(DEPARTMENTS),
    ...given,
  }
  person.login = plain(`${person.first}.${person.last}`).toLowerCase().replaceAll("'", '')
  if (usedNames.has(person.login)) return newPerson(given)

  usedNames.add(person.login)
  return person
}

function knownPerson(given) {
  const person = newPerson(given)
  const { login, first, last, born } = person
  files.identities.push({ login, firstname: first, lastname: last, birthdate: born })
  return person
}

function addAccount(source, file, person, row) {
  files[file].push(row)
  files.truth.push({ source, account_id: Object.values(row)[0], identity_id: person.login ?? '' })
}

function inHr(person, { isCorrelated = false, ...written } = {}) {
  const { first, last, born, department } = { ...person, ...written }
  addAccount('HR', 'hr', person, {
    emp_no: String(1001 + files.hr.length).padStart(6, '0'),
    full_name: `${first} ${last}`,
    given_name: first,
    family_name: last,
    date_of_birth: born,
    department,
    identity: isCorrelated ? person.login : '',
  })
}

/** The agencies write in capitals, without accents, and with the day first. */
function inContractors(person) {
  const [first, last] = [person.first, person.last].map((name) => plain(name).toUpperCase())
  addAccount('Contractors', 'contractors', person, {
    badge: `C-${201 + files.contractors.length}`,
    worker: `${last}, ${first}`,
    first,
    last,
    dob: person.born.split('-').reverse().join('/'),
    agency: pick(AGENCIES),
  })
}

function inDirectory(person, { isCorrelated = false } = {}) {
  const [givenName, sn] = [plain(person.first), plain(person.last)]
  const mailbox = person.login ?? `${givenName}.${sn}`.toLowerCase()
  addAccount('Directory', 'directory', person, {
    dn: `CN=${givenName} ${sn},OU=Staff,DC=example,DC=com`,
    cn: `${givenName} ${sn}`,
    givenName,
    sn,
    mail: `${mailbox}@example.com;${mailbox}@example.org`,
    owner: isCorrelated ? person.login : '',
  })
}

function times(count, add) {
  for (let done = 0; done < count; done++) add()
}

// Staff whom ISC knows. It has correlated most of their accounts.
times(120, () => {
  const person = knownPerson()
  inHr(person, { isCorrelated: true })
  inDirectory(person, { isCorrelated: true })
})
times(40, () => inHr(knownPerson()))
times(15, () => inContractors(knownPerson()))

// The same, written differently: typos, nicknames and lost accents.
times(4, () => {
  const person = knownPerson()
  inHr(person, { last: withTypo(person.last) })
})
for (const [first, nickname] of Object.entries(NICKNAMES)) inHr(knownPerson({ first }), { first: nickname })
inHr(knownPerson({ first: 'Zoë', last: 'Müller' }), { first: 'Zoe', last: 'Muller' })
inHr(knownPerson({ first: 'José', last: 'Núñez' }), { first: 'JOSE', last: 'NUNEZ' })

// A rehire: ISC still has her identity, and HR gave her a new number.
inHr(knownPerson({ first: 'Ingrid', last: 'Halvorsen' }))

// Twins. One is known, and the other starts today.
const twin = knownPerson({ first: 'Daniel', last: 'Adeyemi' })
inHr(twin, { isCorrelated: true })
inHr(newPerson({ first: 'Daniela', last: 'Adeyemi', born: twin.born }))

// Joiners. Some are new in two sources at once.
times(30, () => inHr(newPerson()))
times(20, () => inContractors(newPerson()))
times(3, () => {
  const person = newPerson()
  inHr(person)
  inContractors(person)
})
times(2, () => {
  const person = newPerson()
  inHr(person)
  inDirectory(person)
})

// Directory accounts that are nobody's.
for (const first of ['Backup', 'Printer', 'Build']) inDirectory({ first, last: 'Service' })

// An account that makes a new person belongs to no known identity.
const known = new Set(files.identities.map(({ login }) => login))
for (const row of files.truth) {
  if (!row.identity_id || known.has(row.identity_id)) continue
  known.add(row.identity_id)
  row.identity_id = ''
}

for (const [name, rows] of Object.entries(files)) {
  writeFileSync(`examples/company/${name}.csv`, stringify(rows, { header: true }))
}
