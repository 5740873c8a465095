import { expect, test } from 'vitest'
import { personNumber } from '../../bench/people'
import { fuse } from '../../src/tasks/run/run'
import { COMPARED, learnedOn } from '../support/crowd'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

test('open reviews that the learned model has seen do not have it fitted in every pass', async () => {
  const table = (key) => {
    const row = (_, number) =>
      [key + number, ...COMPARED.map((name) => personNumber(number)[name] ?? '')].join()
    return [[key, ...COMPARED].join(), ...Array.from({ length: 220 }, row)].join('\n')
  }
  const { options, watcher } = inProcess({
    'fusion.json': {
      ...SMALL_CONFIG,
      ...learnedOn(COMPARED, { matchAutoLink: false, fusionReviewEmail: 'digest' }),
    },
    'people.csv': table('login'),
    'hr.csv': table('no'),
  })
  const { results, passes, isSettled } = await fuse({ ...options, mode: 'until-settled' }, watcher)

  expect(results.filter(({ outcome }) => outcome === 'review')).toHaveLength(220)
  expect(isSettled).toBe(true)
  expect(passes).toBeLessThanOrEqual(3)
})
