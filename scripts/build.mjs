// Bundles the connector, the CLI and the proxy server's command process. Each bundle holds all of its dependencies.
import { build } from 'esbuild'
import './build-ui.mjs'
import './build-wasm.mjs'

// This package's CommonJS build loads its parts in a way that a bundler cannot follow.
const alias = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' }
const common = { bundle: true, platform: 'node', format: 'cjs', logLevel: 'warning', alias }

await Promise.all([
  build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', target: 'node18' }),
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
