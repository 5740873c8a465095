// What keeps the connector's bundle quick to load. V8 parses all of a file before it runs any, and that is half of the time.
import { readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

/** The source loads these with `require`, where it first needs them. Most commands never do. */
const SELDOM_NEEDED =
  /^(@date-fns\/utc\/date\/mini|date-fns\/format|csv-parse\/sync|i18n-iso-countries|jsonc-parser|libphonenumber-js|luxon|transliteration)$/

/** Bundles each of those packages as a string, which V8 only has to skip, and compiles it when it is required. */
export function deferredPackages(options) {
  async function sourceOf(name) {
    const stdin = { contents: `module.exports = require('${name}')`, resolveDir: process.cwd() }
    const { outputFiles } = await build({ ...options, stdin, minify: true, write: false })
    return outputFiles[0].text
  }

  return {
    name: 'deferred-packages',
    setup(bundler) {
      bundler.onResolve({ filter: SELDOM_NEEDED }, ({ path, kind }) =>
        kind === 'require-call' ? { path, namespace: 'deferred' } : undefined,
      )
      bundler.onLoad({ filter: /./, namespace: 'deferred' }, async ({ path }) => ({
        contents: `const source = ${JSON.stringify(await sourceOf(path))}
          const load = require('node:vm').compileFunction(source, ['module', 'exports', 'require'], { filename: '${path}' })
          load(module, exports, require)`,
      }))
    },
  }
}

/** axios loads a table of every file type for multipart bodies, and the connector never sends one. */
export const withoutMultipart = {
  name: 'without-multipart',
  setup(bundler) {
    bundler.onResolve({ filter: /^form-data$/ }, ({ path }) => ({ path, namespace: 'left-out' }))
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, () => ({
      contents: `export default class FormData {
        constructor() { throw new Error('This bundle cannot send multipart bodies: see scripts/quick-start.mjs') }
      }`,
    }))
  },
}

/** One character past Latin-1 makes V8 hold the whole file in two bytes each. esbuild leaves some in regexes. */
export function rewriteAsAscii(path) {
  const escaped = readFileSync(path, 'utf8').replace(/\\[ -~]|\\?([\u0080-\uffff])/g, (text, character) =>
    character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}` : text,
  )
  writeFileSync(path, escaped)
}
