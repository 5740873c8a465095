// Loading axios whole takes a third of a short command's time, for parts that no call of ours reaches: we speak
// HTTP/1.1 through Node's own client, follow no redirect, and send Node's own FormData.
import { readFile } from 'node:fs/promises'

const STAND_INS = {
  'follow-redirects': 'export default {}',
  'form-data': 'export default null',
  http2: 'export default {}',
}

/** Reading that global loads Node's whole fetch client. Axios also knows a form by its tag. */
const READS_FORM_DATA = "typeof G.FormData !== 'undefined' ? G.FormData : undefined"

export const leanAxios = {
  name: 'lean-axios',
  setup(bundler) {
    bundler.onResolve({ filter: /^(follow-redirects|form-data|http2)$/ }, ({ path, importer }) =>
      /node_modules.axios/.test(importer) ? { path, namespace: 'unused' } : undefined,
    )
    bundler.onLoad({ filter: /./, namespace: 'unused' }, ({ path }) => ({ contents: STAND_INS[path] }))

    bundler.onLoad({ filter: /axios.lib.utils\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(READS_FORM_DATA, 'undefined'),
    }))
  },
}
