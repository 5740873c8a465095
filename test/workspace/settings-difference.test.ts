import { expect, test } from 'vitest'
import { changedSettings, describeSettingChanges } from '../../src/workspace/settings-changes'

const lines = (before, after) => describeSettingChanges(changedSettings(before, after))

test('each top-level key that differs is listed once, with null for absent', () => {
  const changes = changedSettings(
    { b: 1, gone: 'x', same: { p: 1, q: 2 } },
    { same: { q: 2, p: 1 }, b: 2, a: [] },
  )

  expect(changes).toEqual([
    { key: 'a', before: null, after: [] },
    { key: 'b', before: 1, after: 2 },
    { key: 'gone', before: 'x', after: null },
  ])
  expect(describeSettingChanges(changes)).toEqual(['+ a: []', '~ b: 1 -> 2', '- gone: "x"'])
})

test('of a list of cards, only what differs is shown', () => {
  const [a, b] = [{ name: 'a' }, { name: 'b', score: 80 }]

  expect(lines({ rules: [a, b] }, { rules: [a, { ...b, score: 90 }] })).toEqual([
    '~ rules[1].score: 80 -> 90',
  ])
  expect(lines({ rules: [b] }, { rules: [a, b] })).toEqual(['+ rules[0]: {"name":"a"}'])
  expect(lines({ rules: [a, b] }, { rules: [b, a] })).toEqual(['~ rules: the same cards, in another order'])
})
