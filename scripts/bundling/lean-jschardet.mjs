// Once it has the encoding, jschardet guesses the text's language. We never read that, and unpacking the models for it
// takes a third of a short command's time.
import { readFile } from 'node:fs/promises'

const GUESSES_LANGUAGE = /results = \w+\.fillLanguages\(.*/

export const leanJschardet = {
  name: 'lean-jschardet',
  setup(bundler) {
    bundler.onLoad({ filter: /jschardet.build.index\.cjs$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(GUESSES_LANGUAGE, ''),
    }))
  },
}
