// Writes the files that come from the settings table. A test fails while they are stale.
import { writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const { outputFiles } = await build({
  entryPoints: ['src/config/generated/files.ts'],
  bundle: true,
  format: 'esm',
  write: false,
})
const code = Buffer.from(outputFiles[0].contents).toString('base64')
const { generatedFiles } = await import(`data:text/javascript;base64,${code}`)

for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text)
