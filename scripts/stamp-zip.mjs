// Adds the commit to the version on the source's form. The checked-in connector-spec.json cannot hold its own commit.
import { readFileSync } from 'node:fs'
import AdmZip from 'adm-zip'
import { COMMIT } from './commit.mjs'

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'))
const zip = new AdmZip(`dist/${name}-${version}.zip`)
const product = `Identity Fusion ${version}`
zip.updateFile(
  'connector-spec.json',
  Buffer.from(zip.readAsText('connector-spec.json').replace(product, `${product}, commit ${COMMIT}`)),
)
zip.writeZip()
