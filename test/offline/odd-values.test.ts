// Values and templates that are fine as text, and would link, double or stall people.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { open } from 'node:fs/promises'
import { expect, test } from 'vitest'
import { meteringRegexes, withRegexTimeLimit } from '../../src/values/regex-time-limit'
import { CLI, SMALL_CONFIG, workspaceWith } from '../support/workspace'

const ruleOn = (attribute) => ({ attribute, algorithm: 'jaro-winkler', fusionScore: 95 })
const defining = (expression) => ({
  ...SMALL_CONFIG,
  normalAttributeDefinitions: [{ name: 'band', expression }],
})

async function ran(files) {
  const workspace = workspaceWith(files)
  const { stderr } = await workspace.fusion('run')
  return {
    ...workspace,
    stderr,
    accounts: workspace
      .read('out/accounts.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  }
}

test.each(['\\N', 'NaN', '(blank)'])('two people who both have %s are not linked', async (mark) => {
  const { accounts } = await ran({
    'fusion.json': { ...SMALL_CONFIG, matchingConfigs: ['last', 'tax'].map(ruleOn) },
    'people.csv': `login,first,last,tax\nkarin,Karin,Berg,${mark}\n`,
    'hr.csv': `no,first,last,tax\n1,Jonas,Berg,${mark}\n`,
  })
  expect(accounts[0].outcome).toBe('review')
})

test('dates in two forms make nobody twice, and link once they are defined alike', async () => {
  const config = { ...SMALL_CONFIG, matchingConfigs: ['last', 'born'].map(ruleOn), fusionAverageScore: 95 }
  const files = {
    'people.csv': 'login,first,last,born\nomar,Omar,Miller,1988-09-27\n',
    'hr.csv': 'no,first,last,born\n1,Omar,Miller,27.09.1988\n',
  }
  const raw = await ran({ ...files, 'fusion.json': config })
  expect(raw.accounts[0].personId).toBeNull()
  expect(raw.stderr).toContain('The rule on "born" compares')

  const normalAttributeDefinitions = [{ name: 'born', expression: '$Normalize.date($born)' }]
  const defined = await ran({ ...files, 'fusion.json': { ...config, normalAttributeDefinitions } })
  expect(defined.accounts[0]).toMatchObject({ outcome: 'linked', identity: 'omar' })
})

test('people.csv names each column once, and quotes what a semicolon would split', async () => {
  const { read } = await ran({ 'hr.csv': 'no,first,last,identity\n1,Wen,Liu,a;=1+1\n' })

  expect(read('out/people.csv')).toMatch(/^person_id,fusion\.identity,.*,identity\b/)
  expect(read('out/people.csv')).toContain('"a;=1+1"')
})

test('a long chain of conditions works, or is refused by name', async () => {
  const check = (length) => {
    const chain = Array.from({ length }, (_, at) => `$no==${at}`).join('||')
    return workspaceWith({ 'fusion.json': defining(`#if(${chain})low#end`) }).fusion('check')
  }
  expect(await check(990)).toMatchObject({ exit: 0 })
  expect(await check(1600)).toMatchObject({ exit: 2, stderr: expect.stringContaining('"band"') })
})

test("one evaluation's regular expressions share their time", () => {
  const slow = () => /^(a+)+$/.test(`${'a'.repeat(20)}!`)
  const endless = () => {
    for (;;) withRegexTimeLimit(slow)
  }
  expect(() => meteringRegexes(endless)).toThrow('more than 500 ms')
})

test(
  'a regular expression that is slow for everyone fails the run by name',
  { timeout: 60_000 },
  async () => {
    const rows = Array.from({ length: 300 }, (_, at) => `${at},A${at},${'a'.repeat(40)}!\n`)
    const { fusion } = workspaceWith({
      'fusion.json': { ...defining('#if($last.match("^(a+)+b"))yes#end'), matchingConfigs: [] },
      'hr.csv': `no,first,last\n${rows.join('')}`,
    })
    expect(await fusion('run')).toMatchObject({
      exit: 2,
      stderr: expect.stringMatching(/"band" has spent more than 5 s/),
    })
  },
)

test.each(['SIGTERM', 'SIGINT'])('%s ends a command that is still reading its file', async (signal) => {
  const { directory, path } = workspaceWith()
  await once(spawn('mkfifo', [path('endless.csv')]), 'exit')
  const child = spawn(process.execPath, [CLI, 'init', '--force', 'HR=endless.csv'], { cwd: directory })
  // Opening a pipe returns once its reader has it open too.
  const pipe = await open(path('endless.csv'), 'w')
  child.kill(signal)

  expect(await once(child, 'exit')).toEqual([null, signal])
  await pipe.close()
})
