// What a workspace notices: lost state, changed files, and answers that have had their day.
import { cpSync, rmSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { SMALL_CONFIG, temporaryFolder, workspaceWith } from '../support/workspace'

const messagesOf = (problems) => problems.map(({ message }) => message).join('\n')
const rowOf = (workspace, id) => workspace.rows('out/crosswalk.csv').find((row) => row.account_id === id)

async function afterARun(files = {}) {
  const workspace = workspaceWith(files)
  await workspace.fusion('run')
  return workspace
}

describe('lost state', () => {
  test('refuses whatever would save a new one, warns in a dry run, and --fresh counts what it discards', async () => {
    const { path, json, read } = await afterARun()
    const people = read('out/people.csv')
    rmSync(path('.fusion'), { recursive: true })

    const refused = await json('run')
    expect([refused.exit, messagesOf(refused.errors)]).toEqual([
      4,
      expect.stringMatching(/3 ids were issued.*--fresh/),
    ])
    expect((await json('unlink', 'HR/002', '--to', '@theo')).exit).toBe(4)
    expect(messagesOf((await json('dryrun')).warnings)).toContain('a run is refused')
    expect(read('out/people.csv')).toBe(people)

    expect(await json('run', '--fresh')).toMatchObject({ exit: 0, discardedIds: 3 })
    expect((await json('run')).exit).toBe(0)
  })

  test('an older copy of the state is refused too', async () => {
    const { path, json, read, write } = await afterARun()
    const backup = temporaryFolder()
    cpSync(path('.fusion'), backup, { recursive: true })
    write('hr.csv', `${read('hr.csv')}004,Ivo,Brandt\n`)
    await json('run')
    cpSync(backup, path('.fusion'), { recursive: true })

    expect(messagesOf((await json('run')).errors)).toMatch(/1 id was issued, such as "P4".*older copy/)
  })

  test('results that are merely out of date stop nothing', async () => {
    const { json, read, write } = await afterARun({ 'fusion.json': { ...SMALL_CONFIG, deleteEmpty: true } })
    write('hr.csv', read('hr.csv').replace('003,Wen,Liu\n', ''))

    expect(await json('run', '--out', 'elsewhere')).toMatchObject({ exit: 0, people: 2 })
    expect((await json('run')).exit).toBe(0)
  })
})

describe('changed files', () => {
  test.each([
    ['hr.csv', 'workspace.sources.HR'],
    ['people.csv', 'workspace.identities'],
  ])('%s may not lose a column that the config reads', async (file, key) => {
    const { json, read, write } = await afterARun()
    write(file, read(file).replace('last', 'Surname'))

    expect(await json('run')).toMatchObject({
      exit: 4,
      errors: [{ key, message: expect.stringContaining('"last"') }],
    })
    expect(messagesOf((await json('check')).warnings)).toContain('no longer has "last"')
    expect((await json('run', '--set', 'allowMassRemoval=true')).exit).toBe(0)
  })

  test('a renamed column is fine once a map reads it', async () => {
    const { json, read, write } = await afterARun()
    write('hr.csv', read('hr.csv').replace('last', 'Surname'))
    write('fusion.json', {
      ...SMALL_CONFIG,
      attributeMaps: [{ newAttribute: 'last', existingAttributes: ['Surname'] }],
    })

    expect(await json('run')).toMatchObject({ exit: 0, people: 3 })
  })

  test('a renamed source is refused, and one with other accounts is not', async () => {
    const { json, read, write } = await afterARun()
    write('fusion.json', read('fusion.json').replaceAll('"HR"', '"Workday"'))
    expect(messagesOf((await json('run')).errors)).toContain('Name the source "HR" again')

    write('hr.csv', 'no,first,last\nW1,Ivo,Brandt\n')
    expect((await json('run')).exit).toBe(0)
  })
})

describe('an answer belongs to its question', () => {
  const FILES = { 'fusion.json': { ...SMALL_CONFIG, fusionMergingExactMatch: false, deleteEmpty: true } }

  /** As after many more lines of history. */
  const forgetRemovals = ({ read, write }) =>
    write('.fusion/state.jsonl', read('.fusion/state.jsonl').replaceAll('Removed managed', 'Forgotten'))

  /** 002 is answered, is away for long, and is back for another review. */
  async function askedAgain(...answer) {
    const workspace = await afterARun(FILES)
    const whole = workspace.read('hr.csv')
    await workspace.fusion('review', 'HR/002', ...answer, '--comment', 'The first time')
    for (const rows of [whole, whole.replace(/002.*\n/, ''), whole]) {
      forgetRemovals(workspace)
      workspace.write('hr.csv', rows)
      await workspace.fusion('run')
    }
    return workspace
  }

  test.each([['--new'], ['--link', '@theo']])(
    'a row that said %s does not answer a later review',
    async (...answer) => {
      const workspace = await askedAgain(...answer)

      expect(rowOf(workspace, '002').outcome).toBe('review')
      expect(messagesOf((await workspace.json('run')).warnings)).toContain(
        'answered an earlier review of HR/002',
      )
      expect((await workspace.json('review', '--list')).reviews.map((review) => review.answer)).toEqual([
        null,
        null,
      ])

      await workspace.fusion('review', 'HR/002', ...answer)
      await workspace.fusion('run')
      expect(rowOf(workspace, '002')).toMatchObject({ how: 'reviewer', reason: '' })
    },
  )

  test('a row that is copied from reviews.csv answers the later review', async () => {
    const workspace = await askedAgain('--link', '@theo')
    const [header, ...rows] = workspace.read('out/reviews.csv').split('\n')
    const row = rows.find((each) => each.startsWith('HR,002')).replace(',,,', ',link,,')
    workspace.write('decisions.csv', `${header}\n${row}\n`)

    await workspace.fusion('run')
    expect(rowOf(workspace, '002')).toMatchObject({ how: 'reviewer', identity: 'theo' })
  })

  test('a state of the first release, which kept no answers, knows its applied rows too', async () => {
    const workspace = await afterARun(FILES)
    const { read, write, fusion } = workspace
    const whole = read('hr.csv')
    await fusion('review', 'HR/002', '--new')
    await fusion('run')
    write('.fusion/state.jsonl', read('.fusion/state.jsonl').replace(/,"applied":.*\}\]\n$/, '}]\n'))

    for (const rows of [whole.replace(/002.*\n/, ''), whole]) {
      write('hr.csv', rows)
      await fusion('run')
    }
    expect(rowOf(workspace, '002').outcome).toBe('review')
  })

  test('--fresh takes an answer again, unless the name that it chose has gone to someone else', async () => {
    const workspace = await afterARun({ 'hr.csv': 'no,first,last\n5,Ada,Lind\n' })
    const { write, fusion } = workspace
    write('hr.csv', 'no,first,last\n5,Ada,Lind\n7,Ada,Lindt\n')
    await fusion('run')
    await fusion('review', 'HR/7', '--link', '@ada.lind')
    await fusion('run')

    await fusion('run', '--fresh')
    expect(rowOf(workspace, '7')).toMatchObject({ how: 'reviewer', identity: 'ada.lind' })

    write('hr.csv', 'no,first,last\n1,Ada,Lind\n7,Ada,Lindt\n')
    await fusion('run', '--fresh')
    expect(rowOf(workspace, '7').outcome).toBe('review')
  })
})

test('a source whose name has a slash can be made by init, and named in a REF', async () => {
  const { json } = workspaceWith()
  await json('init', 'HR/Payroll=hr.csv', '--force')
  await json('run')

  expect((await json('explain', 'HR/Payroll/003')).accounts).toMatchObject([
    { source: 'HR/Payroll', accountId: '003' },
  ])
})

test.each([
  ['Row ID,Employee Number', 'Employee Number'],
  ['id,Employee Number', 'Employee Number'],
  ['Employee Number,Desk', 'Employee Number'],
])(
  'under the header %s, where the first column counts from 1, init takes %s for the id',
  async (header, id) => {
    const { json, read } = workspaceWith({
      'hr.csv': `${header},first,last\n1,K4711,Ada,Lind\n2,K4748,Bo,Dahl\n`,
    })
    await json('init', 'HR=hr.csv', '--force')

    expect(JSON.parse(read('fusion.json')).workspace.sources.HR.id).toBe(id)
  },
)

test('a mark that turns text around is printed as an escape', async () => {
  const { fusion } = workspaceWith()
  const { stderr, stdout } = await fusion('explain', 'HR/\u202e100', '--json')

  expect(stderr + stdout).not.toContain('\u202e')
  expect([stderr, JSON.parse(stdout).errors[0].message]).toEqual([
    expect.stringContaining('\\u202e100'),
    expect.stringContaining('\u202e100'),
  ])
})
