// Bundles each page of src/ui to strings, in a file that the bundles and the tests import.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const PAGES = {
  'src/ui/report/main.tsx': 'src/report/page/page.generated.json',
  'src/ui/review/main.tsx': 'src/tasks/review/page.generated.json',
}

/** As a content security policy names it. */
const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`

export const pageMetafiles = []

for (const [entry, target] of Object.entries(PAGES)) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: ['chrome111', 'firefox113', 'safari16.4'],
    outdir: 'unwritten',
    write: false,
    metafile: true,
    logLevel: 'warning',
  })
  pageMetafiles.push(metafile)
  const [script, style] = ['.js', '.css'].map(
    (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text,
  )
  const json = `${JSON.stringify({ script, style, scriptHash: hashOf(script), styleHash: hashOf(style) })}\n`

  // A test may be reading it.
  if (!existsSync(target) || readFileSync(target, 'utf8') !== json) writeFileSync(target, json)
}
