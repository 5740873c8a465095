// Builds for `npm install`, `npm pack` and an install from git. In a fresh clone, the last two come with no packages.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'

await import(existsSync('node_modules/esbuild') ? './build.mjs' : './get-ready.mjs')
undoLinkToTemporaryClone()

/**
 * For a global install from git, npm links its temporary clone into the global folder, unpacks the package through
 * that link, and deletes the clone. It reports success, and `fusion` is gone. So the link becomes a folder again.
 */
function undoLinkToTemporaryClone() {
  const {
    npm_config_global_prefix: prefix,
    npm_package_name: name,
    _PACOTE_NO_PREPARE_: isLinking,
  } = process.env
  const clone = realpathSync('.')
  if (!prefix || isLinking || !clone.includes(join('_cacache', 'tmp'))) return

  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name)
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink() || realpathSync(installed) !== clone)
    return

  unlinkSync(installed)
  mkdirSync(installed)
}
