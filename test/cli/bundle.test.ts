import { execFileSync } from 'node:child_process'
import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, temporaryFolder } from '../support/workspace'

const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' })

test('V8 takes the code that the build has cached', () => {
  const asking = 'console.log(require(process.argv[1]).script.cachedDataRejected)'
  expect(node('-e', asking, CLI, '--version')).toContain('false')
})

test('the CLI is one file that runs without that cache, and with no package beside it', () => {
  const copy = join(temporaryFolder(), 'cli.js')
  copyFileSync(CLI, copy)

  const phone = [
    'eval',
    '$Normalize.phone($tel) $Normalize.ascii($name)',
    '--with',
    'tel=+1 202 555 0114',
    '--with',
    'name=Жанна',
  ]
  expect(node(copy, ...phone)).toContain('+1 202 555 0114 zhanna')
})
