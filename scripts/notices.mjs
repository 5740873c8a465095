// The licences of the packages that esbuild put in some bundles.
import { readFileSync, readdirSync } from 'node:fs'

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/
const LICENCE_FILE = /^(licen[cs]e|notice|copying)/i

export function noticesFor(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs))
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []))
  const notices = [...new Set([...folders].map(noticeOf))].sort((a, b) => a.localeCompare(b, 'en'))
  return (
    ['Identity Fusion contains these packages, each under its own terms.', ...notices].join(
      `\n\n${'='.repeat(80)}\n`,
    ) + '\n'
  )
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file))
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim())
  return [`${name} ${version}${typeof license === 'string' ? ` (${license})` : ''}`, ...texts].join('\n\n')
}
