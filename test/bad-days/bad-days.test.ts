// A slice of `npm run soak`: every event once under each match model, and a few drawn weeks.
import { expect, test } from 'vitest'
import { peopleIn } from '../../src/store/people'
import { loadState } from '../../src/store/state'
import { EVENTS, History } from './history'

async function expectNoViolation(seed, steps, events?) {
  const history = new History(seed)
  const violations = await history.play(steps, events)
  expect(violations, history.log.join('\n')).toEqual([])
  return history.log.join('\n')
}

test.each([
  ['the weighted rules', 3],
  ['the learned model', 6],
])('under %s, no event breaks one of the four rules', async (_, seed) => {
  const log = await expectNoViolation(seed, EVENTS.length, EVENTS)

  for (const refusal of [
    'would lose',
    'have lost their',
    'one and the same',
    'activeWhen, which',
    'month first',
    'is gone. It is hidden',
  ])
    expect(log).toContain(refusal)
})

test.each([1, 5, 8])('nor do the weeks of seed %i', async (seed) => {
  expect(await expectNoViolation(seed, 35)).toContain('the operator catches up')
})

test.each([
  ['Merged', ([a, b]) => b.attributes.accounts.push(...a.attributes.accounts)],
  ['Made twice', ([a], { accounts }) => accounts.set('copy', { ...a, nativeIdentity: 'P999' })],
  ['Dropped', ([a], { accounts }) => accounts.delete(a.id)],
  ['Changed', ([a]) => (a.attributes.username = 'another')],
  ['Given out twice', ([a], { accounts }) => accounts.set(a.id, { ...a, nativeIdentity: 'P999' })],
])('the rules notice: %s', async (violation, tamper) => {
  const { office, rules } = new History(1)
  office.writeFiles({})
  await office.run()
  const state = loadState(office.directory)
  office.close()
  rules.noteRun(office.exported)
  expect(rules.check(state)).toEqual([])

  const { tenant } = state
  tamper(peopleIn(tenant), tenant)
  tenant.changed()
  expect(rules.check(state).join('\n')).toContain(violation)
})
