import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { saveFiles } from '../../src/store/save-files'
import { addingCard, changedConfigFile } from '../../src/workspace/config-file'
import { parseJsonObject } from '../../src/workspace/settings-file'
import { refusalOf } from '../support/opening'
import { workspaceWith } from '../support/workspace'

const changeConfigFile = (file, changes) => saveFiles(dirname(file.path), [changedConfigFile(file, changes)])

function configWith(text) {
  const { path, read } = workspaceWith({ 'fusion.json': text })
  return { file: { path: path('fusion.json'), shown: 'fusion.json' }, read: () => read('fusion.json') }
}

test('a change keeps the order, layout and line ends of all else', () => {
  const lines = ['{', '\t"b": [1,   2.50],', '\t"2024": "x",', '\t"a": 1', '}', '']
  const { file, read } = configWith(lines.join('\r\n'))

  changeConfigFile(file, [{ path: ['a'], value: 7 }])
  expect(read()).toBe(lines.join('\r\n').replace('"a": 1', '"a": 7'))
})

test('cards are added to a list, which is made if need be, and a key can be removed', () => {
  const { file, read } = configWith('{"old": true, "kept": 1}')

  changeConfigFile(file, [addingCard(file, 'cards', { n: 1 }), { path: ['old'], value: undefined }])
  changeConfigFile(file, [addingCard(file, 'cards', { n: 2 })])
  expect(JSON.parse(read())).toEqual({ kept: 1, cards: [{ n: 1 }, { n: 2 }] })
})

test.each(['{"a": 1, "a": 2}', '{"a": '])('%s is refused and left alone', (text) => {
  const { file, read } = configWith(text)

  expect(refusalOf(() => changeConfigFile(file, [{ path: ['a'], value: 3 }])).file).toBe('fusion.json')
  expect(read()).toBe(text)
})

test.each([
  ['a comment', '{\n  "a": 1,\n  // why\n  "b": 2\n}'],
  ['a bare word', '{\n  "a": 1,\n  "b": NaN\n}'],
  ['a comma too many', '{\n  "a": 1,\n}'],
])('%s is refused with its row', (_, text) => {
  const { path } = workspaceWith({ 'fusion.json': text })

  expect(() => parseJsonObject({ path: path('fusion.json'), shown: 'fusion.json' })).toThrow(
    'row 3: This is not valid JSON',
  )
})
