// Weeks in one workspace. In each step something changes or goes wrong, a command runs, and the rules are checked.
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { accountRefText } from '../../src/model/results'
import { finishInterruptedSave } from '../../src/store/save-files'
import { loadState, stateVersion } from '../../src/store/state'
import { ReviewDesk } from '../../src/tasks/review/desk'
import { unlink } from '../../src/tasks/unlink'
import { Dice } from '../faults/dice'
import { spawnCli } from '../support/cli'
import { withDiskFault } from '../support/disk'
import { CHANGES } from './changes'
import { MISDEEDS } from './misdeeds'
import { Office } from './office'
import { Rules } from './rules'
import { Truth } from './truth'

/** More than a run makes, so that some runs get through. */
const MOST_WRITES = 70
const MOST_ROUNDS_TO_SETTLE = 6

/** Ways for the step's run to go. */
const MISHAPS = {
  'an ordinary run': (history) => history.office.run(),

  'the cards are reordered'({ office, dice, cards }) {
    office.order = dice.shuffled(office.order)
    office.writeFiles(cards)
    return office.run()
  },

  'the disk fills': (history) => history.underDiskFault('full', () => history.office.run()),
  'the run is killed': (history) => history.underDiskFault('kill', () => history.office.run()),

  async 'two runs at once'({ office }) {
    const runs = await Promise.all([1, 2].map(() => spawnCli(office.directory, ['run'])))
    office.said.push(...runs.map(({ exit, stderr }) => `exit ${exit}: ${stderr}`))
    if (runs.some(({ exit }) => exit !== 0 && exit !== 4)) throw new Error(office.said.join('\n'))
  },

  'an old decisions.csv is put back'({ office, dice, oldDecisions }) {
    if (oldDecisions.length > 0) writeFileSync(office.path('decisions.csv'), dice.pick(oldDecisions))
    return office.run()
  },

  'the state is left behind': (history) => history.withoutState(() => {}),
  'an old state is put back': (history) =>
    history.withoutState(({ office }) =>
      cpSync(office.path('backup'), office.path('.fusion'), { recursive: true }),
    ),
}

export const EVENTS = [...Object.keys(MISDEEDS), ...Object.keys(MISHAPS)]

export class History {
  readonly dice
  readonly truth
  readonly office
  readonly rules
  /** Each step, with what its commands said. */
  readonly log = []
  readonly oldDecisions = []
  /** Those that `unlink` has added to the config. */
  cards = {}
  private version = ''
  private linkedSources = new Set()
  private steps = 0
  private violations = []

  constructor(seed) {
    this.dice = new Dice('bad days', seed)
    this.truth = new Truth(this.dice)
    this.office = new Office(seed, this.truth)
    this.rules = new Rules(this.truth)
  }

  /** Gives the violations of the first step that has any. `events` are played in order, in place of drawn ones. */
  async play(steps, events = []) {
    const plan = [
      () => this.step('the first load', () => this.firstLoad()),
      ...Array.from({ length: steps }, (_, at) => () => this.drawnStep(events[at])),
      () => this.step('calm', () => this.settle()),
    ]
    try {
      for (const step of plan) {
        const violations = await step()
        if (violations.length > 0) return violations
      }
      return this.rules.checkSettled(loadState(this.office.directory))
    } finally {
      this.office.close()
    }
  }

  async underDiskFault(fault, command) {
    await withDiskFault({ fault, at: this.dice.below(MOST_WRITES) }, command)
    // As the next command would.
    finishInterruptedSave(this.office.directory)
  }

  /** If the run is refused, the operator finds the right state again. */
  async withoutState(replace) {
    const { office } = this
    const [state, aside] = [office.path('.fusion'), office.path('aside')]
    renameSync(state, aside)
    replace(this)

    if (await office.run()) return rmSync(aside, { recursive: true })
    rmSync(state, { recursive: true, force: true })
    renameSync(aside, state)
  }

  private async firstLoad() {
    const { office } = this
    office.writeFiles(this.cards)
    await office.run()
    cpSync(office.path('.fusion'), office.path('backup'), { recursive: true })
  }

  private drawnStep(chosen) {
    const { dice, office } = this
    if (!chosen && dice.below(5) === 0) return this.step('the operator catches up', () => this.catchUp())

    const change = dice.pick(Object.keys(CHANGES))
    const event = chosen ?? dice.pick(dice.below(3) === 0 ? ['an ordinary run'] : EVENTS)
    return this.step(`${change}, and ${event}`, () => {
      CHANGES[change](this)
      office.writeFiles(this.cards, (files) => MISDEEDS[event]?.(files, dice, this.linkedSources))
      return MISHAPS[event] ? MISHAPS[event](this) : office.run()
    })
  }

  private async step(name, act) {
    this.office.said = []
    await act()
    this.check()
    this.log.push(
      `${++this.steps}. ${name}`,
      ...new Set(this.office.said.map((line) => `     ${String(line)}`)),
    )
    return this.violations
  }

  private check() {
    const version = stateVersion(this.office.directory)
    if (version !== this.version) this.rules.noteRun(this.office.exported)
    this.version = version

    const state = loadState(this.office.directory)
    this.linkedSources = new Set(
      [...state.results.values()].flatMap(({ source, personId }) => (personId ? [source] : [])),
    )
    this.violations.push(...this.rules.check(state))
    return state
  }

  /** Runs on sound files, answers every review truly, and unlinks what the run has reported. */
  private async catchUp({ isCalm = false } = {}) {
    const { office, dice } = this
    const sometimesFailing = (command) =>
      isCalm || dice.below(4) > 0
        ? office.attempt(command)
        : this.underDiskFault(dice.pick(['full', 'kill']), () => office.attempt(command))

    office.writeFiles(this.cards)
    // The mending of a source that went bad can itself look like a source that goes bad.
    if (!(await office.run())) await office.run('allowMassRemoval=true')
    const state = this.check()
    if (this.violations.length > 0) return 0

    const waiting = [...state.results.values()]
    const reported = waiting.filter(
      ({ outcome, reason }) => outcome === 'failed' && reason.includes('someone else'),
    )
    for (const account of reported)
      await sometimesFailing(() =>
        unlink(office.options, { account: accountRefText(account) }, office.watcher),
      )
    this.cards = { keepApart: JSON.parse(readFileSync(office.path('fusion.json'), 'utf8')).keepApart }

    const answers = waiting
      .filter(({ outcome }) => outcome === 'review')
      .map((review) => this.trueAnswerTo(review))
    if (answers.length > 0)
      await sometimesFailing(() => new ReviewDesk(office.options, office.watcher).record(answers))
    if (existsSync(office.path('decisions.csv')))
      this.oldDecisions.push(readFileSync(office.path('decisions.csv')))

    office.said.push(
      ...answers.map(({ source, accountId, identity }) => `${source}/${accountId} is ${identity ?? 'new'}`),
    )
    return reported.length + answers.length
  }

  private trueAnswerTo({ source, accountId, candidates }) {
    const { human } = this.truth.rowsIn(source).find(({ id }) => id === accountId)
    const login = this.truth.identities.find((each) => each.human === human)?.login
    const { identity } =
      candidates.find((each) => each.identity === login || this.rules.humanOf(each.personId) === human) ?? {}
    return { source, accountId, decision: identity ? 'link' : 'new', identity }
  }

  private async settle() {
    for (let round = 0; round < MOST_ROUNDS_TO_SETTLE; round++) {
      if ((await this.catchUp({ isCalm: true })) === 0) return
    }
  }
}
