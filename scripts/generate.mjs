// Writes the files that come from the code's tables. A test fails while they are stale.
import { writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const outfile = 'node_modules/.cache/generated-files.cjs'
await build({
  entryPoints: ['scripts/generated/generated-files.ts'],
  bundle: true,
  platform: 'node',
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  outfile,
})
const { default: generator } = await import(`../${outfile}`)

for (const [path, text] of Object.entries(generator.generatedFiles())) writeFileSync(path, text)
