// Node 20 compiles a program anew at each start. So the CLI and the proxy's command process hold their code as text, and
// hand it to V8 with what it made of it at the build. Another version of Node, or a missing cache, only costs that time.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

export const CACHE_FOLDER = 'code-cache'

/** `warmUp` is the arguments of a run whose functions the cache is to hold. */
export function writeWithCodeCache(outfile, code, warmUp) {
  const source = `(function (require, __dirname) {${code}\n})`
  // V8 itself checks only the length of the source.
  const cache = `${CACHE_FOLDER}/${createHash('sha256').update(source).digest('hex')}`

  writeFileSync(
    outfile,
    `#!/usr/bin/env node
const { existsSync, readFileSync } = require('node:fs')
const cache = require('node:path').join(__dirname, '${cache}')
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined
module.exports = { cache, script: new (require('node:vm').Script)(${JSON.stringify(source)}, { filename: __filename, cachedData }) }
module.exports.script.runInThisContext()(require, __dirname)
`,
    { mode: 0o755 },
  )

  mkdirSync(join(dirname(outfile), CACHE_FOLDER), { recursive: true })
  const runAndSave = `
    const { cache, script } = require(process.argv[1])
    process.on('exit', () => require('node:fs').writeFileSync(cache, script.createCachedData()))`
  // The command process expects a pipe for its results.
  execFileSync(process.execPath, ['-e', runAndSave, outfile, ...warmUp], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  })
}
