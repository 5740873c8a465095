// Installs if need be, and builds. It runs before anything is installed, so it uses only Node's own modules.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // Under `npm install --global`, npm would pass that flag on. Stdout is left to the caller, such as `npm pack`.
  execSync('npm ci --global=false --prefix=. --include=dev --ignore-scripts --no-audit --no-fund', {
    stdio: ['ignore', process.stderr, process.stderr],
  })
}
await import('./build.mjs')
