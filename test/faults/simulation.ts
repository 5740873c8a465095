// Plays one history undisturbed, and then again from any morning with one fault in that day's run.
import { createHash } from 'node:crypto'
import { differences, outcomeOf } from './checks'
import { Dice } from './dice'
import { FAULTS } from './faults'
import { hasStalledJoin, isFolded } from './joins'
import { Network } from './network'
import { Platform } from './platform'
import { World } from './world'

/** A deferred account needs a second run, and two runs at once can both be stored before the clean one. */
const RUNS_TO_SETTLE = 3
const DAYS_CARRIED_ON = 2

export class Simulation {
  world
  /** Each fault at each call of each day, in a seeded order. */
  trials = []
  /** For each day: the world before its run, that run's calls, and the outcome after one run, two and three. */
  days = []
  private readonly network = new Network()
  private readonly aftermaths = new Map()

  constructor(seed) {
    this.world = new World(seed)
  }

  async start() {
    await this.network.start(this.world.tenant)
    await this.playUndisturbed()

    const trials = this.days.flatMap(({ calls }, day) =>
      Object.entries(FAULTS).flatMap(([fault, { strikes }]) =>
        strikes ? calls.filter(strikes).map((call) => ({ day, fault, call })) : [{ day, fault }],
      ),
    )
    this.trials = new Dice('trials', this.world.seed)
      .shuffled(trials)
      .map((trial, number) => ({ ...trial, number }))
  }

  close() {
    return this.network.close()
  }

  /** Gives the violations, and the log of the runs. */
  async attempt({ day, fault, call }) {
    const platform = this.platformAt(this.days[day].morning)
    await FAULTS[fault].run(platform, call?.name)
    const { violations, logged, stored, needsRepair } = platform
    if (call && !logged.some((line) => line.endsWith(call.name)))
      violations.push('repeatable: the call never came')

    // Most faults leave the tenant as some other did, and what follows depends on nothing else.
    const state = createHash('sha256')
      .update([day, stored, needsRepair, this.world.fingerprint()].join())
      .digest('hex')
    if (!this.aftermaths.has(state))
      this.aftermaths.set(state, await this.aftermath(platform, day, FAULTS[fault]))

    const later = this.aftermaths.get(state)
    return {
      violations: [...new Set([...violations, ...later.violations])],
      logged: [...logged, ...later.logged],
    }
  }

  private platformAt(saved, more = {}) {
    this.world.restore(saved)
    return Object.assign(new Platform(this.world, this.network), more)
  }

  private async playUndisturbed() {
    const platform = new Platform(this.world, this.network)
    await platform.discoverSchema()

    for (const day of this.world.days.keys()) {
      this.world.beginDay(day)
      const morning = this.world.save()
      const hasJoin = this.world.people.some((person) => isFolded(this.world, person))
      const { calls } = await platform.aggregateCleanly()
      const evening = this.world.save()

      const outcomes = [outcomeOf(this.world)]
      while (outcomes.length < RUNS_TO_SETTLE) {
        await platform.aggregateCleanly()
        outcomes.push(outcomeOf(this.world))
      }
      this.days.push({ morning, hasJoin, calls, outcomes })
      this.world.restore(evening)
    }
    if (platform.violations.length > 0)
      throw new Error(`History ${this.world.seed} fails with no fault:\n${platform.violations.join('\n')}`)
  }

  /** Two futures: a clean run follows at once, or none does before the next days bring their changes. */
  private async aftermath({ stored, needsRepair }, day, { isPartial }) {
    const afterFault = this.world.save()

    const atOnce = this.platformAt(afterFault, { stored, needsRepair, logged: ['A clean run follows.'] })
    // A correlation that failed is made by the next run, and only the one after that can see it stored.
    const cleanRuns = isPartial ? RUNS_TO_SETTLE : 1 + Number(hasStalledJoin(this.world))
    for (let runs = cleanRuns; runs > 0; runs--) await atOnce.aggregateCleanly()
    const undisturbed = this.days[day].outcomes[atOnce.stored - 1] ?? []
    atOnce.violations.push(...differences(outcomeOf(this.world, { hadRivals: needsRepair }), undisturbed))

    const later = this.platformAt(afterFault, { needsRepair, logged: ['Or else, the next days follow.'] })
    for (const next of [...this.days.keys()].slice(day + 1, day + 1 + DAYS_CARRIED_ON)) {
      this.world.beginDay(next)
      await later.aggregateCleanly()
    }
    return {
      violations: [...atOnce.violations, ...later.violations.map((line) => `${line} (on a later day)`)],
      logged: [...atOnce.logged, ...later.logged],
    }
  }
}

export function describeTrial({ day, fault, call }) {
  return `day ${day}, ${fault}${call ? ` at ${call.name}` : ''}`
}
