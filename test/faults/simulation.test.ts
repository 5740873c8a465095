// A slice of the simulation. `npm run soak` runs all of it.
import { afterAll, beforeAll, expect, test } from 'vitest'
import { violationsAfterRun } from './checks'
import { FAULTS } from './faults'
import { isFolded } from './joins'
import { Simulation, describeTrial } from './simulation'
import { linksOf } from './world'

const SEED = 1
const simulation = new Simulation(SEED)
const { world } = simulation

beforeAll(() => simulation.start(), 60_000)
afterAll(() => simulation.close())

/** Where a fault matters at few calls only, the slice has all of those on one day. */
const IN_FULL = {
  kill: ({ day, call }) => day === 1 && call.isWrite && call.name.includes('/sources/'),
  'rows shift, and their count stays': ({ day }) => day === 3,
}

/** Writes are few among the calls, and matter most. */
function sliceOf(fault) {
  const trials = simulation.trials.filter((trial) => trial.fault === fault)
  const atWrites = trials.filter(({ call }) => call?.isWrite)
  const inFull = trials.filter((trial) => IN_FULL[fault]?.(trial))
  return new Set([...trials.slice(0, 1), ...atWrites.slice(0, 2), ...inFull])
}

async function brokenPromises(trials) {
  const broken = []
  for (const trial of trials) {
    const { violations } = await simulation.attempt(trial)
    const replay = `${describeTrial(trial)}. Replay: npm run soak -- --seed ${SEED} --replay ${trial.number}`
    if (violations.length > 0) broken.push({ replay, violations })
  }
  return broken
}

test.each(Object.keys(FAULTS))('no promise breaks: %s', async (fault) => {
  const trials = sliceOf(fault)
  expect(trials.size).toBeGreaterThan(0)

  expect(await brokenPromises(trials)).toEqual([])
})

test('a join survives a kill at each write to an account or the source, and a lost output', async () => {
  const trials = simulation.trials.filter(
    ({ day, fault, call }) =>
      simulation.days[day].hasJoin &&
      (fault === 'kill' ? call.name.startsWith('PATCH') : fault.includes('output')),
  )
  expect(new Set(trials.map(({ day }) => day)).size).toBeGreaterThan(1)
  expect(simulation.days.at(-1).hasJoin).toBe(false)

  expect(await brokenPromises(trials)).toEqual([])
})

test('the history has every kind of link and of write', () => {
  const statuses = simulation.days.flatMap(({ morning }) => {
    world.restore(morning)
    return world.people.flatMap(({ attributes }) => attributes.statuses)
  })
  const calls = simulation.days.flatMap((day) => day.calls.map(({ name }) => name)).join('\n')

  expect(statuses).toEqual(expect.arrayContaining(['baseline', 'nonMatched', 'auto', 'authorized', 'manual']))
  for (const call of [
    /POST .*form-instances/,
    /DELETE .*form-def/,
    /PATCH .*accounts/,
    /disable/,
    /workflows.*test/,
    /offset=[1-9]/,
  ])
    expect(calls).toMatch(call)
})

test('a seed gives the same trials every time', async () => {
  const again = new Simulation(SEED)
  await again.start()
  await again.close()

  expect(again.trials).toEqual(simulation.trials)
})

const joinersOf = ({ people }) =>
  people.filter(({ attributes }) => attributes.statuses.includes('nonMatched'))

const DAMAGE = {
  'one owner': ([one, other]) => other.attributes.accounts.push(linksOf(one)[0]),
  'nobody missing': ([one]) => world.tenant.accounts.delete(one.id),
  'one person for one human': ([one]) => world.tenant.accounts.set('twin', one),
  'values stay': ([one]) => (one.attributes.id = 'P999'),
  'values issued once': ([one, other]) => (one.attributes.name = other.attributes.name.toUpperCase()),
  'emailed once': () => {
    const email = { recipients: ['owner@example.com'], subject: 'Review Required', body: 'A link' }
    world.tenant.emails.push(email, email)
  },
  'answers kept': () => world.tenant.formInstances.clear(),
  'reviews raised once': () => {
    const [instance] = world.tenant.formInstances.values()
    for (const id of ['one', 'two'])
      world.tenant.formInstances.set(id, { ...instance, id, state: 'ASSIGNED' })
  },
}

test.each(Object.keys(DAMAGE))('the check "%s" sees damage done by hand', (check) => {
  const { morning } = simulation.days.find((day) => Object.keys(day.morning.memory.answers).length > 0)
  world.restore(morning)
  const run = { before: structuredClone(world.people), sent: [] }
  expect(violationsAfterRun(world, run)).toEqual([])

  DAMAGE[check](joinersOf(world))
  world.tenant.changed()

  expect(violationsAfterRun(world, run).join('\n')).toContain(`${check}: `)
})

test('the check "a join loses nothing" sees a folded person who goes too early', () => {
  world.restore(simulation.days.find(({ hasJoin }) => hasJoin).morning)
  const run = { before: structuredClone(world.people), sent: [] }
  expect(violationsAfterRun(world, run)).toEqual([])

  world.tenant.accounts.delete(world.people.find((person) => isFolded(world, person)).id)
  world.tenant.changed()

  expect(violationsAfterRun(world, run).join('\n')).toContain('a join loses nothing: ')
})
