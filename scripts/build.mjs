// Bundles the connector, the CLI and the proxy server's command process. Each bundle holds all of its dependencies.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from 'esbuild'
import { transliterate } from 'transliteration'
import { pageMetafiles } from './build-ui.mjs'
import './build-wasm.mjs'
import { CACHE_FOLDER, writeWithCodeCache } from './bundling/code-cache.mjs'
import { leanAxios } from './bundling/lean-axios.mjs'
import { leanJschardet } from './bundling/lean-jschardet.mjs'
import { packedPackages } from './bundling/packed-packages.mjs'
import { COMMIT } from './commit.mjs'
import { noticesFor } from './notices.mjs'

// This package's CommonJS build loads its parts in a way that a bundler cannot follow.
const alias = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' }
const define = { 'process.env.FUSION_COMMIT': JSON.stringify(COMMIT) }
const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  logLevel: 'warning',
  metafile: true,
  write: false,
  legalComments: 'none',
  alias,
  define,
}

/** For a profile or a stack trace. */
const isReadable = process.env.FUSION_READABLE_BUILD !== undefined

/** Gives the code, and the metafiles of all that went into it. */
async function bundle(entry, target = 'node20') {
  const metafiles = []
  const { outputFiles, metafile } = await build({
    ...common,
    target,
    entryPoints: [entry],
    minify: !isReadable,
    plugins: [leanAxios, packedPackages({ ...common, target, plugins: [leanJschardet] }, metafiles)],
  })
  return { code: asAscii(outputFiles[0].text), metafiles: [metafile, ...metafiles] }
}

/** One other character, which esbuild leaves in a regular expression, makes V8 hold the whole text at twice the size. */
function asAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

const [connector, cli, proxyCommand] = await Promise.all([
  bundle('src/index.ts', 'node18'),
  bundle('src/cli/main.ts'),
  bundle('proxy-server/command/main.ts'),
])

rmSync(`dist/${CACHE_FOLDER}`, { recursive: true, force: true })
mkdirSync('dist', { recursive: true })
writeWithCodeCache(resolve('dist/cli.js'), cli.code, ['eval', '$first', '--with', 'first=Ada'])
writeWithCodeCache(resolve('dist/proxy-command.js'), proxyCommand.code, [])

const noticesOf = (...bundles) =>
  noticesFor([...bundles.flatMap(({ metafiles }) => metafiles), ...pageMetafiles])
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(connector, cli, proxyCommand))
// The zip that goes to ISC holds this bundle alone.
writeFileSync(
  'dist/index.js',
  `${connector.code}\n/*!\n${transliterate(noticesOf(connector)).replaceAll('*/', '* /')}*/\n`,
)
