// The long run of the bad days, behind `npm run soak`. Gives the number of histories that broke a rule.
import { History } from './history'

const STEPS_IN_A_HISTORY = 50
const PROGRESS_EVERY = 1000

export async function soak({ count, seed }, print) {
  const started = performance.now()
  const seconds = () => Math.round((performance.now() - started) / 1000)
  const histories = Math.ceil(count / STEPS_IN_A_HISTORY)
  let failed = 0

  for (let at = 0; at < histories; at++) {
    const history = new History(seed + at)
    const violations = await history.play(STEPS_IN_A_HISTORY)
    if (violations.length > 0) {
      failed++
      print(
        [
          `Violation, after step ${history.log.findLast((line) => /^\d/.test(line))}`,
          ...new Set(violations),
        ].join('\n  '),
      )
      print(`  Replay: npm run soak -- --world bad-days --seed ${seed + at} --replay 0`)
    }
    const done = (at + 1) * STEPS_IN_A_HISTORY
    if (done % PROGRESS_EVERY === 0 && done < count) print(`${done} so far, after ${seconds()} s`)
  }
  print(
    `${histories * STEPS_IN_A_HISTORY} steps of bad days, seeds ${seed} to ${seed + histories - 1}, in ${seconds()} s. Histories with a violation: ${failed}.`,
  )
  return failed
}

/** Plays one history, and prints each step with what its commands said. */
export async function replay({ seed }, print) {
  const history = new History(seed)
  const violations = await history.play(STEPS_IN_A_HISTORY)
  print([...history.log, '', ...violations, `Violations: ${violations.length}.`].join('\n'))
  return violations.length
}
