// A university's first year, through the CLI. UNIVERSITY_SEED plays it with other people.
import { expect, test } from 'vitest'
import { Campus } from './campus'
import { EXAMPLE, Registrar } from './registrar'

const SEED = Number(process.env.UNIVERSITY_SEED ?? 1)

test.each(Object.entries(new Campus(1).files))(
  'the example has the first load: %s',
  async (name, content) => {
    await expect(content).toMatchFileSnapshot(`../../${EXAMPLE}/${name}`)
  },
)

test('nobody exists twice, is merged wrongly or loses a username, and no reviewer is buried', async () => {
  const campus = new Campus(SEED)
  const registrar = new Registrar(campus)
  const { assistant, transfer, leaver, retiree, twice, father } = campus.cast
  const recordOf = (person) => registrar.recordsOf(person)[0]

  // The first load, of all sources at once.
  await registrar.settle()
  expect(registrar.faults).toEqual([])
  expect(recordOf(assistant).status).toBe('Enrolled')
  if (SEED === 1)
    await expect(registrar.folder.read('decisions.csv')).toMatchFileSnapshot(`../../${EXAMPLE}/answers.csv`)
  const firstIds = [transfer, leaver, twice].map((person) => recordOf(person).id)

  // Two leave, and one of them keeps a directory account. A student is hired under a name and birthday that
  // match nothing. A son with his father's name arrives in two sources at once.
  campus.close('HR', leaver)
  campus.close('HR', retiree)
  campus.close('Directory', retiree)
  campus.hire(twice, { first: 'Vicky', last: 'Dorn-Adler', born: '1989-05-08' })
  campus.admit({ ...father, born: '2007-09-21', job: undefined, studies: 2030, login: 'yatesc' })
  await registrar.settle()
  expect(registrar.faults).toEqual(['Wiebke Thorn exists twice'])
  expect(recordOf(leaver)).toMatchObject({
    firstname: 'Margaret',
    birthdate: leaver.born,
    sources: '[Directory]',
  })

  // A class graduates, which is far more than HR may lose. One of them joins the staff, and the leaver returns.
  const graduates = campus.people.filter(({ studies }) => studies === 2027)
  for (const graduate of graduates) campus.close('Students', graduate)
  campus.hire(transfer)
  const rehired = campus.hire(leaver)
  const joiner = campus.admit({ first: 'Hattie', last: 'Pemberton', born: '1993-10-12', job: 'Active' })
  const merged = await registrar.folder.json('merge', '@vicky.dorn-adler', '--into', '@wiebke.thorn')
  expect(merged).toMatchObject({ exit: 0, added: true })
  await registrar.settle()

  expect(registrar.faults).toEqual([])
  expect(graduates.length).toBeGreaterThan(40)
  expect([transfer, leaver, twice].map((person) => recordOf(person).id)).toEqual(firstIds)
  expect(recordOf(transfer)).toMatchObject({ status: 'Active', sources: '[Directory] [HR]' })
  expect(recordOf(twice).sources).toBe('[Directory] [HR] [Students]')
  expect(registrar.resultOf(rehired).how).toBe('exact')
  expect(recordOf(joiner).username).toBe('hpemberton1')

  expect(Math.max(...registrar.runs.map(({ forms }) => forms))).toBe(100)
  for (const { forms, recipients } of registrar.runs) expect(recipients).toHaveLength(forms > 0 ? 1 : 0)
}, 180_000)
