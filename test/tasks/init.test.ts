import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { initLines } from '../../src/cli/init'
import { openWithState } from '../../src/offline/opening'
import { init } from '../../src/tasks/init/init'
import { inProcess } from '../support/in-process'
import { temporaryFolder, workspaceWith } from '../support/workspace'

const PEOPLE = 'login,firstname,lastname,birthdate\nmara,Mara,Jensen,1990-04-03\ntheo,Theo,Okoro,1985-11-20\n'

/** Every file but people.csv is a source. */
function initWith(files, flags = {}) {
  const folder = inProcess(files)
  const sources = Object.keys(files).filter((name) => name !== 'people.csv')
  const identities = 'people.csv' in files ? 'people.csv' : undefined
  const made = init({ ...folder.options, sources, identities, force: true, ...flags }, folder.watcher)

  const config = folder.config()
  const comparedAs = (column) =>
    made.guesses.find((each) => each.column === column && each.attribute)?.attribute
  return { ...folder, ...made, config, comparedAs, entries: config.workspace.sources }
}

test('the config for the sample passes check, and starts as a new source does', () => {
  const directory = join(temporaryFolder(), 'new')
  const warnings = []
  const watcher = { warn: (problem) => warnings.push(problem) }
  const options = { directory, overrides: [] }
  const sources = [
    'HR=examples/company/hr.csv',
    'examples/company/contractors.csv',
    'examples/company/directory.csv',
  ]
  const made = init({ ...options, sources, identities: 'examples/company/identities.csv' }, watcher)
  const { written } = openWithState(options, watcher).workspace

  expect(warnings).toEqual([])
  expect(written).toMatchObject({
    workspace: {
      identities: { name: 'login' },
      sources: {
        HR: { id: 'emp_no', name: 'full_name', identity: 'identity' },
        contractors: { id: 'badge', name: 'worker' },
        directory: { id: 'dn', name: 'cn', identity: 'owner', multi: { mail: ';' } },
      },
    },
    matchModel: 'learned',
    matchAutoLink: false,
    identityScopeQuery: '*',
    fusionReviewEmail: 'digest',
  })
  expect(JSON.stringify(written)).not.toMatch(/neverReuse|maxAttempts|maxRemoved|matchAll|deferLook/)
  expect(written.attributeMaps).toContainEqual({
    newAttribute: 'birthdate',
    existingAttributes: ['date_of_birth', 'dob'],
  })
  expect(existsSync(join(directory, 'fusion.schema.json'))).toBe(true)
  expect(initLines(made, options).join('\n')).toMatch(/dob +compared as birthdate +It holds a date of birth/)
})

test('its config reviews a known person, and names each stranger, whatever they lack', async () => {
  const folder = initWith({
    'people.csv': PEOPLE,
    'hr.csv':
      'ID,First Name,Last Name,Date of Birth\n1,Mara,Jensen,03/04/1990\n2,Wén,Liu,01/02/1970\n3,,Haddad,15/06/1961\n4,,,25/07/2001\n',
  })
  const results = await folder.run()

  expect(results['hr/1']).toMatchObject({ outcome: 'review', candidates: [{ identity: 'mara' }] })
  expect(results['hr/2']).toMatchObject({
    identity: 'wen.liu',
    personId: expect.stringMatching(/^[\da-f-]{36}$/),
  })
  expect(results['hr/3'].identity).toBe('haddad')
  expect(results['hr/4'].identity).toMatch(/^person-/)
})

test("an identity's column that cannot name an attribute is still compared", async () => {
  const folder = initWith({
    'people.csv': 'uid,name,E-Mail\nmj,Mara Jensen,mara@example.com\nto,Theo Okoro,theo@example.com\n',
    'hr.csv': 'no,name,mail\n1,"Jensen, Mara",mara@example.com\n2,Wen Liu,wen@example.com\n',
  })
  const results = await folder.run()

  const compared = results['hr/1'].candidates[0].evidence.map(({ candidateValue }) => candidateValue)
  expect(compared).toEqual(expect.arrayContaining(['Mara Jensen', 'mara@example.com']))
  expect(results['hr/2'].identity).toBe('wen.liu')
})

describe('a number in two files', () => {
  const hr = 'emp_no,first,last\n1,Mara,Jensen\n2,Theo,Okoro\n3,Wen,Liu\n'

  test('is compared if it goes with the same people, whatever it is called', () => {
    const ad = 'dn,givenName,sn,employeeID\ncn=a,Wen,Liu,003\ncn=b,Mara,Jensen,001\n'
    const { comparedAs } = initWith({ 'hr.csv': hr, 'ad.csv': ad })

    expect([comparedAs('emp_no'), comparedAs('employeeID')]).toEqual(['personNumber', 'personNumber'])
  })

  test('is not, if both merely count from 1', () => {
    const { comparedAs } = initWith({
      'hr.csv': hr,
      'ad.csv': 'emp_no,first,last\n1,Wen,Liu\n2,Mara,Jensen\n',
    })

    expect(comparedAs('emp_no')).toBeUndefined()
  })
})

test('leaves out what says nothing about the person', () => {
  const { compared } = initWith({
    'hr.csv':
      'no,first,last,hired,status,manager_email,country\n1,Mara,Jensen,2001-05-01,Active,a@example.com,DK\n2,Theo,Okoro,1999-01-04,Left,b@example.com,DK\n',
  })
  expect(compared).toEqual(['first', 'last'])
})

describe('an account is taken for correlated', () => {
  test('never by values alone', () => {
    const { entries } = initWith({
      'people.csv': PEOPLE,
      'hr.csv': 'no,first,boss\n1,Wen,mara\n2,Ada,theo\n',
    })

    expect(entries.hr.identity).toBeUndefined()
  })

  test('not while a row names nobody, and the guess says which', () => {
    const hr = 'no,first,owner\n1,Mara,mara\n2,Theo,theo\n3,Wen,wen\n'
    const { entries, guesses } = initWith({ 'people.csv': PEOPLE, 'hr.csv': hr })

    expect(entries.hr.identity).toBeUndefined()
    expect(guesses.find(({ column }) => column === 'owner').why).toContain('"wen" in row 4')
  })
})

test('reads the rows of an API reply', () => {
  const reply = { value: [{ id: 'a1', name: { givenName: 'Mara', familyName: 'Jensen' } }] }

  expect(initWith({ 'users.json': reply }).compared).toEqual(['firstname', 'lastname'])
})

test('with nothing to compare, it warns and matches nobody', () => {
  const { config, warnings } = initWith({ 'keys.csv': 'id\nk1\nk2\n' })

  expect(config.matchModel).toBeUndefined()
  expect(warnings.join()).toContain('nobody matches')
})

describe('nothing is written', () => {
  function attempt(sources, content) {
    const directory = temporaryFolder()
    writeFileSync(join(directory, 'hr.csv'), content)
    try {
      init({ directory, overrides: [], sources }, { warn: () => {} })
    } catch (error) {
      return {
        message: error.message,
        code: error.code,
        isWritten: existsSync(join(directory, 'fusion.json')),
      }
    }
  }
  const good = 'no,first\n1,Mara\n'

  test.each([
    [
      'a repeated id',
      ['hr.csv'],
      'no,first\n1,A\n2,B\n3,C\n4,D\n1,E\n',
      'hr.csv, row 6: "no" is "1", as in row 2',
    ],
    ['no id', ['hr.csv'], 'first,last\nMara,Jensen\n', "No column can be the accounts' id"],
    ['no header', ['hr.csv'], '1001,Mara,1990-04-03\n1002,Theo,1985-11-20\n', 'looks like a value'],
    ['no rows', ['hr.csv'], 'no,first\n', 'no row under the header'],
    ['a missing file', ['HR=hr.cvs'], good, 'hr.cvs: There is no such file'],
    ['one name twice', ['hr.csv', 'hr.csv'], good, 'Two sources would be named "hr"'],
    ['a name that no REF could hold', ['@b=hr.csv'], good, 'cannot start with "@"'],
    ['identities as a source', ['identities=hr.csv'], good, '--identities'],
  ])('for %s', (_, sources, content, message) => {
    expect(attempt(sources, content)).toEqual({
      message: expect.stringContaining(message),
      code: 'bad-input',
      isWritten: false,
    })
  })

  test('over a config, without --force', () => {
    const folder = inProcess()
    const before = folder.read('fusion.json')

    expect(() => init({ ...folder.options, sources: ['hr.csv'] }, folder.watcher)).toThrow('--force')
    expect(folder.read('fusion.json')).toBe(before)
  })
})

test('an id that some rows lack gives way to a login that all have', async () => {
  const rows = ['ada', 'bo', 'cy', 'di', 'desk'].map(
    (name, at) => `${name}@corp.example,${name},Lind,${at < 4 ? 100 + 7 * at : ''}\n`,
  )
  const { fusion, read } = workspaceWith({
    'g.csv': `Email Address [Required],First Name,Last Name,Employee ID\n${rows.join('')}`,
  })
  await fusion('init', '--force', '--encoding', 'windows-1250', 'Google=g.csv')

  expect(JSON.parse(read('fusion.json')).workspace.sources.Google).toMatchObject({
    id: 'Email Address [Required]',
    encoding: 'windows-1250',
  })
})
