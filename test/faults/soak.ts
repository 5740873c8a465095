// The long run of the simulation, behind `npm run soak`. Gives the number of runs that broke a promise.
import { Simulation, describeTrial } from './simulation'

const MOST_SHOWN = 20
const PROGRESS_EVERY = 1000

/** Tries every fault at every call of one history, then of the next seed's, until `count` is reached. */
export async function soak({ count, seed, fault = '', joins = false }, print) {
  const started = performance.now()
  const seconds = () => Math.round((performance.now() - started) / 1000)
  let [done, failed, histories] = [0, 0, 0]

  while (done < count) {
    const history = seed + histories++
    await withSimulation(history, async (simulation) => {
      const trials = simulation.trials.filter(
        (trial) => trial.fault.includes(fault) && (!joins || simulation.days[trial.day].hasJoin),
      )
      if (trials.length === 0) throw new Error(`No fault has "${fault}" in its name.`)

      for (const trial of trials.slice(0, count - done)) {
        const { violations } = await simulation.attempt(trial)
        if (violations.length > 0 && ++failed <= MOST_SHOWN) {
          print([`Violation: ${describeTrial(trial)}`, ...violations].join('\n  '))
          print(`  Replay: npm run soak -- --seed ${history} --replay ${trial.number}`)
        }
        if (++done % PROGRESS_EVERY === 0 && done < count) print(`${done} so far, after ${seconds()} s`)
      }
    })
  }
  print(
    `${done} faulted runs, seeds ${seed} to ${seed + histories - 1}, in ${seconds()} s. With a violation: ${failed}.`,
  )
  return failed
}

/** Plays one trial, and prints every call and log line. */
export function replay({ seed, replay: number }, print) {
  return withSimulation(seed, async (simulation) => {
    const trial = simulation.trials[number]
    if (!trial) throw new Error(`Seed ${seed} has trials 0 to ${simulation.trials.length - 1}.`)

    const { violations, logged } = await simulation.attempt(trial)
    print(
      [...logged, '', describeTrial(trial), ...violations, `Violations: ${violations.length}.`].join('\n'),
    )
    return violations.length
  })
}

async function withSimulation(seed, use) {
  const simulation = new Simulation(seed)
  try {
    await simulation.start()
    return await use(simulation)
  } finally {
    await simulation.close()
  }
}
