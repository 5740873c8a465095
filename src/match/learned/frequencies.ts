// For one column: how likely a stranger is to agree with a value at each level. That chance is the model's u.
import { levelOf } from './columns'
import type { Column } from './profile'
import type { ValueId } from './dictionary'
import { lengthened } from './lengthened'
import { LEVELS, type Level } from './levels'
import { sampleOf } from './sample'

/** With more people than this, a value is compared with a sample of that many. */
const STAND_INS = 1000
/** The people whose values are compared with the stand-ins, to measure each level. */
const PROBES = 200
/** How many people's worth the priors count for. */
const PRIOR_PEOPLE = 20
/** Even a number that is unique by design gets typed into the wrong record. */
const LEAST_UNSEEN = 0.001

const CHANCE_OF_SAME: Partial<Record<Column['kind'], number>> = {
  givenName: 0.005,
  date: 0.0001,
  identifier: 0.000_01,
  email: 0.000_01,
  phone: 0.0001,
  code: 0.02,
  text: 0.1,
}

interface LevelRates {
  /** The share of all pairs of people that stand on the level. */
  readonly overall: number
  /** How many people to expect there when none is seen: those with one over those with none, after Good and Turing. */
  readonly unseen: number
}

export class Frequencies {
  /** Those who have a value. */
  people = 0
  private holders: Int32Array = new Int32Array(0)
  private firstHolders: Int32Array = new Int32Array(0)
  /** How many people each stands for. */
  private standIns = new Map<ValueId, number>()
  /** The same, in the form that is quickest to go through. */
  private standInIds: ValueId[] = []
  private standInPeople: number[] = []
  private rates = new Map<Level, LevelRates>()
  /** By value, how many people stand on each level from it. Filled as it is asked for. */
  private counted = new Map<ValueId, readonly number[]>()

  constructor(private readonly column: Column) {}

  /** It counts for itself, and shares what was sampled until either is measured again. */
  copy(): Frequencies {
    const counts = { holders: this.holders.slice(), firstHolders: this.firstHolders.slice() }
    return Object.assign(new Frequencies(this.column), this, counts)
  }

  count(ids: readonly ValueId[], isNewPerson: boolean): void {
    for (const id of ids) this.holders = withOneMore(this.holders, id)
    if (!isNewPerson || ids.length === 0) return

    this.people++
    this.firstHolders = withOneMore(this.firstHolders, ids[0]!)
  }

  holdersOf(id: ValueId): number {
    return id < this.holders.length ? this.holders[id]! : 0
  }

  /** Leaves out those who hold it only through a further account, where it may be a typo. */
  firstHoldersOf(id: ValueId): number {
    return id < this.firstHolders.length ? this.firstHolders[id]! : 0
  }

  /** `values` has one for each person who has any. */
  measure(values: readonly ValueId[]): void {
    const step = Math.max(1, this.people / STAND_INS)
    this.standIns = this.pickStandIns(step)
    this.standInIds = [...this.standIns.keys()]
    this.standInPeople = [...this.standIns.values()]
    this.counted = new Map()
    this.rates = new Map()

    const probes = sampleOf(values, PROBES)
    for (const level of this.column.scale.levels) {
      const others =
        level === 'same'
          ? values.map((id) => this.holdersOf(id) - 1)
          : probes.map((id) => this.peopleAt(level, id))
      this.rates.set(level, this.ratesFrom(others, level, level === 'same' ? 1 : step))
    }
  }

  overallChance(level: Level): number {
    return this.rates.get(level)!.overall
  }

  /** Quick, and rather too low than too high. */
  roughChance(level: Level, theirs: ValueId): number {
    const { overall, unseen } = this.rates.get(level)!
    if (level === 'different') return overall
    if (level === 'initial') return LEVELS.initial.chance

    const others = Math.max(0, this.holdersOf(theirs) - 1) + unseen
    return Math.max(others / Math.max(1, this.people), level === 'same' ? 0 : overall / 10)
  }

  /** That a third person stands on this level from `ours`. `isCounted` says that we are among the holders of `ours`. */
  chance(level: Level, ours: ValueId, theirs: ValueId, isCounted: boolean): number {
    const { overall, unseen } = this.rates.get(level)!
    if (level === 'different') return overall
    if (level === 'initial') return this.chanceOfInitial(ours, theirs)

    const withOtherValues =
      level === 'same' ? 0 : Math.max(0, this.peopleAt(level, ours) - (this.standIns.get(theirs) ?? 0))
    const others =
      withOtherValues + Math.max(0, this.holdersOf(theirs) - (isCounted && ours === theirs ? 2 : 1))
    return Math.min(1, (others + unseen) / Math.max(1, this.people))
  }

  /** Whichever side has only the letter, it fits everyone whose name starts with it. */
  private chanceOfInitial(ours: ValueId, theirs: ValueId): number {
    const letter = this.column.dictionary.texts[ours]!.length === 1 ? ours : theirs
    const starting = this.peopleAt('initial', letter) + this.holdersOf(letter)
    return (starting + PRIOR_PEOPLE * LEVELS.initial.chance) / (this.people + PRIOR_PEOPLE)
  }

  /** A common value stands for its own holders. Of the rest, one is picked for every `step` people. */
  private pickStandIns(step: number): Map<ValueId, number> {
    const standIns = new Map<ValueId, number>()
    let passed = 0

    for (const [id, holders] of this.holders.entries()) {
      if (holders >= step) {
        standIns.set(id, holders)
      } else if ((passed += holders) >= step) {
        standIns.set(id, step)
        passed -= step
      }
    }
    return standIns
  }

  private peopleAt(level: Level, id: ValueId): number {
    let counts = this.counted.get(id)
    if (!counts) this.counted.set(id, (counts = this.countFrom(id)))
    return counts[this.column.scale.levels.indexOf(level)]!
  }

  private countFrom(id: ValueId): number[] {
    const { column, standInIds, standInPeople } = this
    const { levels } = column.scale
    const counts = levels.map(() => 0)

    for (let at = 0; at < standInIds.length; at++) {
      const level = levelOf(column, id, standInIds[at]!)
      counts[level === 'different' ? levels.length - 1 : levels.indexOf(level)]! += standInPeople[at]!
    }
    return counts
  }

  /** `others` says, for each of some people, how many others stand on the level. It is counted in `step`s. */
  private ratesFrom(others: readonly number[], level: Level, step: number): LevelRates {
    const prior = (level === 'same' ? CHANCE_OF_SAME[this.column.kind] : undefined) ?? LEVELS[level].chance
    const people = Math.max(1, this.people)

    const pairs = others.length * (people - 1)
    const agreeing = others.reduce((sum, count) => sum + count, 0)
    const overall = Math.min(1, (agreeing + PRIOR_PEOPLE * prior) / (pairs + PRIOR_PEOPLE))

    const withNone = others.filter((count) => count === 0).length
    const withOne = others.filter((count) => count > 0 && count <= step).length
    const expected = Math.min(1, (prior * people) / step)
    const unseen = (withOne + PRIOR_PEOPLE * expected) / (withNone + PRIOR_PEOPLE)
    return { overall, unseen: step * Math.min(1, Math.max(unseen, Math.min(LEAST_UNSEEN, expected))) }
  }
}

/** Gives a longer copy if the value has no place yet. */
function withOneMore(counts: Int32Array, id: ValueId): Int32Array {
  const roomy = id < counts.length ? counts : lengthened(counts, Math.ceil(1.25 * id) + 16)
  roomy[id]!++
  return roomy
}
