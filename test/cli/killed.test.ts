import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { logTo } from '../../src/model/log'
import { withWorkspaceLock } from '../../src/store/lock'
import { fuse } from '../../src/tasks/run/run'
import { CLI, workspaceWith } from '../support/workspace'

const run = ({ directory }) =>
  fuse(
    { directory, overrides: [], mode: 'until-settled' },
    { log: logTo(() => {}), signal: new AbortController().signal, progress() {}, warn() {} },
  )

const contentsOf = ({ directory, read }) => ({
  files: readdirSync(directory, { recursive: true }).map(String).sort(),
  ignored: [read('.fusion/.gitignore'), read('out/.gitignore')],
  crosswalk: read('out/crosswalk.csv'),
})

test.each([
  ['while it makes a folder', 'writeFileSync .*gitignore'],
  ['while it takes the lock', 'writeFileSync .*lock'],
  ['while it writes its drafts', 'renameSync .*renames.json'],
  ['between the state and the results', 'renameSync .*out.\\.fusion-unfinished'],
])('a run killed %s leaves nothing behind after the next', async (_, moment) => {
  const [killed, undisturbed] = [workspaceWith(), workspaceWith()]
  const { signal } = spawnSync(process.execPath, ['-r', resolve('test/cli/die-at.cjs'), CLI, 'run'], {
    cwd: killed.directory,
    env: { ...process.env, DIE_AT: moment },
  })

  expect(signal).toBe('SIGKILL')
  for (const folder of ['.fusion', 'out'].filter((name) => existsSync(killed.path(name)))) {
    expect([killed.read(`${folder}/.gitignore`), statSync(killed.path(folder)).mode & 0o777]).toEqual([
      '*\n',
      0o700,
    ])
  }

  await run(killed)
  await run(undisturbed)
  expect(contentsOf(killed)).toEqual(contentsOf(undisturbed))
})

function lockedWith(name, content) {
  const workspace = workspaceWith()
  mkdirSync(workspace.path('.fusion'))
  workspace.write(`.fusion/${name}`, content)
  return withWorkspaceLock(workspace.directory, async () => 'ran')
}

test('an empty lock blocks nobody', async () => {
  expect(await lockedWith('lock', '')).toBe('ran')
})

test.runIf(process.platform === 'linux')(
  'a lock whose process id was given out again blocks nobody',
  async () => {
    expect(await lockedWith('lock', `${process.ppid}-1`)).toBe('ran')
  },
)

test('a command that is just taking the lock keeps another out', async () => {
  await expect(lockedWith(`lock-claim.${process.ppid}`, '')).rejects.toMatchObject({ code: 'refused' })
})
