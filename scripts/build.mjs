// Bundles the connector, the CLI and the proxy server's command process. Each bundle holds all of its dependencies.
import { build } from 'esbuild'
import './build-ui.mjs'
import './build-wasm.mjs'
import { deferredPackages, rewriteAsAscii, withoutMultipart } from './quick-start.mjs'

// This package's CommonJS build loads its parts in a way that a bundler cannot follow.
const alias = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' }
const common = { bundle: true, platform: 'node', format: 'cjs', logLevel: 'warning', alias }
const inIsc = { ...common, target: 'node18' }

async function buildConnector(outfile) {
  await build({
    ...inIsc,
    entryPoints: ['src/index.ts'],
    outfile,
    plugins: [deferredPackages(inIsc), withoutMultipart],
  })
  rewriteAsAscii(outfile)
}

await Promise.all([
  buildConnector('dist/index.js'),
  build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli.js',
    target: 'node20',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    entryPoints: ['proxy-server/command/main.ts'],
    outfile: 'dist/proxy-command.js',
    target: 'node20',
  }),
])
