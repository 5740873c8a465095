import { existsSync, readFileSync, statSync } from 'node:fs'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { saveFiles } from '../../src/store/save-files'
import { decisionsFileIn, readDecisions } from '../../src/workspace/decisions'
import { changedDecisionsFile } from '../../src/workspace/decisions-file'
import { workspaceWith } from '../support/workspace'

const link = (accountId, identity, more = {}) => ({
  source: 'HR',
  accountId,
  decision: 'link',
  identity,
  ...more,
})
const create = (accountId, more = {}) => ({ source: 'HR', accountId, decision: 'new', ...more })
const withdraw = (accountId) => ({ source: 'HR', accountId, decision: null })

function decisionsWith(content) {
  const { directory, path } = workspaceWith(content === undefined ? {} : { 'decisions.csv': content })
  return {
    path: path('decisions.csv'),
    answers: () => readDecisions(decisionsFileIn(directory)),
    change: (...changes) => {
      saveFiles(directory, changedDecisionsFile(directory, changes))
      return existsSync(path('decisions.csv')) ? readFileSync(path('decisions.csv'), 'utf8') : undefined
    },
  }
}

test('the first answer makes a private file, and withdrawing it leaves the header', () => {
  const { change, path } = decisionsWith(undefined)
  const header = 'source,account_id,account_name,identity,decision,by,comment\n'

  expect(change(withdraw('1'))).toBeUndefined()
  expect(change(link('1', 'mara', { accountName: 'Mara' }))).toBe(`${header}HR,1,Mara,mara,link,,\n`)
  expect(statSync(path).mode & 0o777).toBe(0o600)
  expect(change(link('1', 'theo'))).toBe(`${header}HR,1,,theo,link,,\n`)
  expect(change(withdraw('1'))).toBe(header)
})

test('in a copy of reviews.csv, only the cell of the decision changes', () => {
  const copy = (first, second) =>
    `source,account_id,identity,score,decision,mine\nHR,1,mara,91,${first},ask Bo\nHR,1,theo,88,${second},\n\n"HR", 2 ,wen,80,NEW,"a\nb"\n`
  const { change } = decisionsWith(copy('', ''))

  expect(change(link('1', 'Theo'))).toBe(copy('', 'link'))
  expect(change(link('1', 'mara'))).toBe(copy('link', ''))
  expect(change(create('1'))).toBe(copy('new', ''))
  expect(change(withdraw('1'))).toBe(copy('', ''))
})

test("a spreadsheet's separator, line ends, title and letters stay", () => {
  const written = 'sep=;\r\nAnswers of May\r\n\r\nSource;Account Id;Decision;;\r\nHR;é1;new;;'
  const { change, answers } = decisionsWith(iconv.encode(written, 'windows-1252'))

  expect(change(create('2'))).toBe(`\ufeff${written}\r\nHR;2;new;;\r\n`)
  change(link('3', 'zoë', { comment: 'same; surely' }))
  expect(answers()).toMatchObject([
    { accountId: 'é1' },
    { accountId: '2' },
    { accountId: '3', linkTo: 'zoë', comment: 'same; surely' },
  ])
})

test('a formula stays text, and is read back as it was given', () => {
  const { change, answers } = decisionsWith(undefined)

  expect(change(link('=1+1', '@x', { comment: '-2' }))).toContain("HR,'=1+1,,'@x,link,,'-2")
  expect(answers()).toMatchObject([{ accountId: '=1+1', linkTo: '@x', comment: '-2' }])
})

test.each([
  ['source,account_id,decision\nHR,"1,new\n', 'never closed'],
  ['[{"source":"HR","account_id":"1","decision":"new"}]', 'Save this one as CSV'],
])('%j is refused, and left as it is', (content, message) => {
  const { change, path } = decisionsWith(content)

  expect(() => change(create('2'))).toThrow(message)
  expect(readFileSync(path, 'utf8')).toBe(content)
})
