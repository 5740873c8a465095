// Node reads all of a bundle before it runs any of it. So the large packages that most commands never load go in as
// compressed text, which is unpacked and compiled when it is first required.
import { deflateSync } from 'node:zlib'
import { build } from 'esbuild'

const PACKED =
  /^(@e965\/xlsx|jschardet|i18n-iso-countries|libphonenumber-js|luxon|transliteration|adm-zip|csv-parse\/sync|jsonc-parser|date-fns\/format|\.\/tables\/.+\.json)$/

/** `options` are the bundle's own. `metafiles` gains one for each package. */
export function packedPackages(options, metafiles) {
  const packed = new Map()

  async function pack(path, resolveDir) {
    const { outputFiles, metafile } = await build({
      ...options,
      stdin: { contents: `module.exports = require(${JSON.stringify(path)})`, resolveDir },
      minify: true,
    })
    metafiles.push(metafile)
    return `
      const source = require('node:zlib').inflateSync(Buffer.from('${deflateSync(outputFiles[0].contents).toString('base64')}', 'base64'))
      require('node:vm').compileFunction(String(source), ['module', 'require'], { filename: ${JSON.stringify(path)} })(
        module,
        require('node:module').createRequire(process.execPath),
      )`
  }

  return {
    name: 'packed-packages',
    setup(bundler) {
      bundler.onResolve({ filter: PACKED }, ({ kind, path, resolveDir }) =>
        kind === 'require-call' ? { path, namespace: 'packed', pluginData: resolveDir } : undefined,
      )
      bundler.onLoad({ filter: /./, namespace: 'packed' }, async ({ path, pluginData }) => {
        if (!packed.has(path)) packed.set(path, pack(path, pluginData))
        return { contents: await packed.get(path) }
      })
    },
  }
}
