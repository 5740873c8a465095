import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, lstatSync, readdirSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { withDiskFault } from '../support/disk'
import { liveSource } from '../support/live-source'
import { CLI, temporaryFolder, workspaceWith } from '../support/workspace'

const ANSWER = 'source,account_id,identity,decision\nHR,002,theo,link\n'

/** Times differ from one try to the next, so a file is known by its size. */
function sizesIn({ directory, path }) {
  const names = readdirSync(directory, { recursive: true }).map(String).sort()
  const isOurs = (name) => /\.fusion-(unfinished|new-folder)|lock|\.gitignore$/.test(name)
  const files = names.filter((name) => statSync(path(name)).isFile() && !isOurs(name))
  return Object.fromEntries(files.map((name) => [name, statSync(path(name)).size]))
}

/** Strikes at each write in turn, on a fresh copy, and then lets another command open the workspace. */
async function expectAllOldOrAllNew(workspace, fault, args) {
  const start = temporaryFolder()
  cpSync(workspace.directory, start, { recursive: true })
  const before = sizesIn(workspace)
  expect((await workspace.fusion(...args)).exit).toBe(0)
  const after = sizesIn(workspace)
  expect(after).not.toEqual(before)

  for (let at = 0; ; at++) {
    rmSync(workspace.directory, { recursive: true })
    cpSync(start, workspace.directory, { recursive: true })
    const { result, hasStruck } = await withDiskFault({ fault, at }, () => workspace.fusion(...args))
    if (!hasStruck) return expect(at).toBeGreaterThan(2)

    await workspace.fusion('check')
    if (fault === 'kill') expect([before, after]).toContainEqual(sizesIn(workspace))
    else expect(sizesIn(workspace)).toEqual(result.exit === 0 ? after : before)
  }
}

const COMMANDS = [
  ['run'],
  ['unlink', 'HR/002', '--to', '@mara'],
  ['merge', '@wen.liu', '--into', '@mara'],
  ['init', 'HR=hr.csv', '--force'],
]

test.each(COMMANDS.flatMap((args) => ['full', 'kill'].map((fault) => [args[0], fault, args])))(
  '%s leaves all of its files old or all new, at whichever write a %s strikes',
  async (_, fault, args) => {
    const workspace = workspaceWith({ 'decisions.csv': ANSWER })
    await workspace.fusion('run')
    workspace.write('hr.csv', `${workspace.read('hr.csv')}004,Mara,Jenssen\n005,Ivo,Brandt\n`)

    await expectAllOldOrAllNew(workspace, fault, args)
  },
)

test('a first pull that is killed at any write can be made again', async ({ onTestFinished }) => {
  const live = await liveSource()
  for (const [name, value] of Object.entries(live.environment)) vi.stubEnv(name, value)
  onTestFinished(() => void vi.unstubAllEnvs())

  for (let at = 0, hasStruck = true; hasStruck; at += 3) {
    const pull = () => live.fusion('pull', '--source', 'Fusion', '-C', `try${at}`)
    ;({ hasStruck } = await withDiskFault({ fault: 'kill', at }, pull))
    expect(await pull()).toMatchObject({ exit: 0 })
  }
})

test.runIf(process.platform !== 'win32')(
  'a real short write fails the command, and names the cause',
  async () => {
    const workspace = workspaceWith()
    await workspace.fusion('run')
    const state = workspace.read('.fusion/state.jsonl')

    const { status, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 2; exec "$0" "$1" run', process.execPath, CLI],
      {
        cwd: workspace.directory,
        encoding: 'utf8',
      },
    )
    expect([status, workspace.read('.fusion/state.jsonl')]).toEqual([1, state])
    expect(stderr).toMatch(/state.jsonl: .*no room on the disk.*Nothing was changed/)
  },
)

test('finishing an interrupted save keeps what the user has written since', async () => {
  const workspace = workspaceWith()
  await workspace.fusion('run')
  const config = workspace.read('fusion.json')
  const isListed = () =>
    readdirSync(workspace.directory, { recursive: true }).some((name) =>
      String(name).endsWith('renames.json'),
    )

  for (let at = 0; !isListed(); at++)
    await withDiskFault({ fault: 'kill', at }, () => workspace.fusion('unlink', 'HR/001', '--to', '@theo'))
  workspace.write('fusion.json', `${config}\n\n`)

  expect((await workspace.fusion('check')).stderr).toMatch(/fusion.json: .*Your edit is kept/)
  expect(workspace.read('fusion.json')).toBe(`${config}\n\n`)
})

test("a user's file keeps its mode, and a link stays a link", async () => {
  const { path, read, fusion } = workspaceWith()
  renameSync(path('fusion.json'), path('shared.json'))
  symlinkSync('shared.json', path('fusion.json'))
  chmodSync(path('shared.json'), 0o640)

  await fusion('schema')
  expect(read('shared.json')).toContain('$schema')
  expect(lstatSync(path('fusion.json')).isSymbolicLink()).toBe(true)
  expect(statSync(path('shared.json')).mode & 0o777).toBe(0o640)
})
