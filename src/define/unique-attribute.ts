// The one way to issue a unique value, whatever the language of its patterns.
import type { Pattern, UniqueDefinition } from '../config/unique-definitions'
import type { Scope } from '../expression/scope'
import { textsIn } from '../model/attributes'
import { type Attempt, Candidates } from './candidate'
import { Run } from './collisions'
import { comparisonKey } from './comparison-key'
import type { Result } from './result'
import { holdsUuid } from './retired-values'
import { type Drawn, Sequence } from './sequence'
import { TakenValues } from './taken-values'
import { visibleScope } from './visible-scope'

export type IssueOptions = Pick<Attempt, 'maxAttempts' | 'now' | 'newUuid'> & {
  /** The stored counter may be behind the numbers that were issued. */
  readonly distrustsCounter?: boolean
}

/** What the source has stored for one definition. */
export interface UniqueState {
  counter: unknown
  retired: readonly string[]
  /** Who was sent each value that ISC may not have stored yet, by its entry. */
  pending?: ReadonlyMap<string, object>
}

/** A value that is free. Nothing is used up until it is accepted, since its person may yet be withheld. */
export type Offer = Result & Provenance

interface Provenance {
  /** It comes from the sequence. */
  readonly drawn?: Drawn | undefined
  /** Its person had it already, on their identity or an account. */
  readonly isKept?: boolean | undefined
}

export interface IssuedValue extends Provenance {
  readonly value: string
  readonly holder: object
}

/** How one pattern came to nothing. `failure` is absent if all its candidates were taken. */
interface Miss {
  kind: 'miss'
  tried: number
  failure?: Result
}

/** Most collisions end at once, and are not worth remembering. */
const QUICK_TRIES = 3

/** One unique definition's taken values and sequence, for the length of a command. */
export class UniqueAttribute {
  readonly taken: TakenValues
  readonly sequence: Sequence
  /** The values that this command has issued, but for UUIDs, which nobody else can have. */
  readonly issued: IssuedValue[] = []
  private readonly runs = new Map<Pattern, Map<string, Run>>()

  constructor(
    readonly definition: UniqueDefinition,
    stored: UniqueState,
    private readonly options: IssueOptions,
  ) {
    this.taken = new TakenValues(
      definition,
      new Set(definition.neverReuse ? stored.retired : []),
      stored.pending ?? new Map(),
    )
    this.sequence = new Sequence(definition, stored.counter, options.distrustsCounter)
  }

  reserveStored(value: unknown, holder: object): void {
    this.taken.reserve(value, holder)
    this.sequence.noteStored(value)
  }

  /** A candidate that the claimant has elsewhere already, or else the first that is free. */
  offer(claimant: object, scope: Scope): Offer {
    const own = this.taken.keysElsewhere(claimant).length > 0 ? this.ownCandidate(claimant, scope) : undefined
    if (own !== undefined) return { kind: 'value', value: own }

    const attempt = this.attemptWith(scope, (value) => this.taken.isFreeFor(value, claimant))
    const misses: Miss[] = []
    for (const pattern of this.definition.patterns) {
      const candidates = new Candidates(this.definition, pattern, attempt)
      const found =
        pattern.varies === 'sequence'
          ? this.nextInSequence(candidates, attempt)
          : this.firstFree(candidates, claimant)
      if (found.kind !== 'miss') return found
      misses.push(found)
    }
    return failureAfter(misses)
  }

  /** The first free candidate that the claimant has already: under `checkAgainst`, or on their identity. */
  ownCandidate(claimant: object, scope: Scope): string | undefined {
    const keys = this.taken.keysElsewhere(claimant)
    const attempt = this.attemptWith(scope, (value) => this.taken.isFreeFor(value, claimant))
    const isTheirs = (value: string) =>
      keys.includes(this.taken.keyOf(value)) || this.taken.holderOf(value) === claimant
    return this.candidateAmong(keys, attempt, isTheirs)
  }

  /**
   * A value that is still among the candidates stays, even if an earlier one has come free.
   * No setting that came after it takes it away: only another Fusion account that has it too.
   */
  offerAgain(held: string, claimant: object, scope: Scope): Offer | undefined {
    const attempt = this.attemptWith(scope, (value) => comparisonKey(value) === comparisonKey(held))
    const patterns = this.taken.holderOf(held) === claimant ? this.unsequencedPatterns : []

    for (const pattern of patterns) {
      const candidates = new Candidates(this.definition, pattern, attempt)
      for (let tryNumber = 0; tryNumber < candidates.count; tryNumber++) {
        const candidate = candidates.at(tryNumber)
        if (candidate.kind === 'value' && attempt.isFree(candidate.value)) return candidate
      }
    }
    return undefined
  }

  /**
   * The value that the claimant would have from `owner`, if that and the other `prospects` proved to be theirs.
   * `scope` is as it would then be, where a mapped value fills the gap.
   */
  wouldKeep(owner: object, prospects: readonly object[], claimant: object, scope: Scope): string | undefined {
    const keys = this.taken.keysElsewhere(owner)
    const attempt = this.attemptWith(scope, (value) =>
      this.taken.obstaclesTo(value, claimant).every((obstacle) => prospects.includes(obstacle)),
    )
    const isItsValue = (value: string) => keys.includes(this.taken.keyOf(value))
    const offered = this.definition.checked.length > 0 ? textsIn(scope(this.definition.name)) : []
    const mapped = offered.find((value) => isItsValue(value) && attempt.isFree(value))
    return mapped ?? this.candidateAmong(keys, attempt, isItsValue)
  }

  accept(offer: Offer, holder: object): void {
    if (offer.kind !== 'value') return
    const { value, drawn, isKept } = offer
    this.taken.reserve(value, holder)
    if (!holdsUuid(value)) this.issued.push({ value, holder, drawn, isKept })
    if (drawn) this.sequence.moveTo(drawn)
  }

  /** A sequence never goes back, so no value that exists is among its candidates. */
  private get unsequencedPatterns(): Pattern[] {
    return this.definition.patterns.filter(({ varies }) => varies !== 'sequence')
  }

  private attemptWith(scope: Scope, isFree: Attempt['isFree']): Attempt {
    const { maxAttempts, now, newUuid } = this.options
    return { scope: visibleScope(scope), isFree, maxAttempts, now, newUuid }
  }

  /** Looks at each pattern's first candidate, and at those with a number that is in one of `keys`. */
  private candidateAmong(
    keys: readonly string[],
    attempt: Attempt,
    isWanted: (value: string) => boolean,
  ): string | undefined {
    for (const pattern of this.unsequencedPatterns) {
      const candidates = new Candidates(this.definition, pattern, attempt)
      for (const tryNumber of candidates.triesThatMayGive(keys)) {
        const candidate = candidates.at(tryNumber)
        if (candidate.kind === 'value' && isWanted(candidate.value) && attempt.isFree(candidate.value))
          return candidate.value
      }
    }
    return undefined
  }

  private firstFree(candidates: Candidates, claimant: object): Offer | Miss {
    const { count } = candidates
    const quick = this.firstFreeIn(candidates, claimant, 0, Math.min(QUICK_TRIES, count))
    if (quick.kind !== 'miss' || quick.failure || count <= QUICK_TRIES) return quick

    const run = this.runOf(candidates)
    return this.firstFreeIn(candidates, claimant, run?.firstTryFor(claimant) ?? QUICK_TRIES, count, run)
  }

  private firstFreeIn(
    candidates: Candidates,
    claimant: object,
    from: number,
    until: number,
    run?: Run,
  ): Offer | Miss {
    for (let tryNumber = from; tryNumber < until; tryNumber++) {
      const candidate = candidates.at(tryNumber)
      if (candidate.kind === 'value') {
        const obstacles = this.taken.obstaclesTo(candidate.value, claimant)
        if (obstacles.length === 0) return candidate
        run?.noteTaken(tryNumber, obstacles[0])
      } else if (tryNumber === 0 && candidates.series) {
        // A pattern that is only a series has nothing before its first number.
        run?.noteTaken(tryNumber, undefined)
      } else {
        return { kind: 'miss', tried: tryNumber, failure: candidate }
      }
    }
    return { kind: 'miss', tried: until }
  }

  private runOf(candidates: Candidates): Run | undefined {
    const signature = candidates.signature()
    if (signature === undefined) return undefined

    const runs = this.runs.get(candidates.pattern) ?? new Map<string, Run>()
    const run = runs.get(signature) ?? new Run()
    this.runs.set(candidates.pattern, runs.set(signature, run))
    return run
  }

  /** Taken numbers are passed over freely. Only a repeated or reserved candidate counts: those may never end. */
  private nextInSequence(candidates: Candidates, attempt: Attempt): Offer | Miss {
    const found = this.definition.counterPerBase ? candidates.base() : undefined
    const base = found?.kind === 'value' ? found.value : ''
    const hasCounter = candidates.pattern.template.reads.has('counter')
    const tried = new Set<string>()
    let number = this.sequence.lastOf(base)

    for (let counted = 0; counted < attempt.maxAttempts;) {
      const candidate = candidates.numbered(++number)
      if (candidate.kind !== 'value') return { kind: 'miss', tried: tried.size, failure: candidate }
      if (attempt.isFree(candidate.value)) return { ...candidate, drawn: { base, number } }

      if (tried.has(candidate.value) || this.taken.isReserved(candidate.value)) counted++
      tried.add(candidate.value)
      if (!hasCounter) break
    }

    const why = 'its value is taken, and the counter does not change it. Print $counter in the template'
    return { kind: 'miss', tried: tried.size, failure: tried.size === 1 ? { kind: 'error', why } : undefined }
  }
}

function failureAfter(misses: readonly Miss[]): Result {
  const tried = misses.reduce((sum, miss) => sum + miss.tried, 0)
  const failures = misses.flatMap(({ failure }) => failure ?? [])
  const failure = failures.find(({ kind }) => kind === 'error') ?? failures.at(-1)
  if (failure && (tried === 0 || misses.length === 1)) return failure

  const why = `its candidates are taken or reserved (${tried} tried). Raise maxAttempts, or add a fallback`
  return { kind: 'error', why }
}
