// Bundles the connector, the CLI and the proxy server's command process. Each bundle holds all of its dependencies.
import { appendFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { pageMetafiles } from './build-ui.mjs'
import './build-wasm.mjs'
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
  alias,
  define,
}

async function bundle(entry, outfile, options) {
  const { metafile } = await build({ ...common, entryPoints: [entry], outfile, target: 'node20', ...options })
  return metafile
}

const [connector, ...others] = await Promise.all([
  bundle('src/index.ts', 'dist/index.js', { target: 'node18' }),
  bundle('src/cli/main.ts', 'dist/cli.js', { banner: { js: '#!/usr/bin/env node' } }),
  bundle('proxy-server/command/main.ts', 'dist/proxy-command.js'),
])

writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([connector, ...others, ...pageMetafiles]))
// The zip that goes to ISC holds this bundle alone.
appendFileSync(
  'dist/index.js',
  `\n/*!\n${noticesFor([connector, ...pageMetafiles]).replaceAll('*/', '* /')}*/\n`,
)
