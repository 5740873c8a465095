export interface Progress {
  task: string
  done: number
  total: number
}

/** Long pure work. Each `yield` lets its driver send a keep-alive, show progress or stop, or asks it for data. */
export type Steps<Result = void> = Generator<Progress | OnDemand<unknown> | undefined, Result, void>

/** Data that is long to read and seldom needed. Steps ask for it, and their driver reads it, once. */
export class OnDemand<Value> {
  private loaded: { value: Value } | undefined

  constructor(private readonly read: (onProgress: (progress: Progress) => void) => Promise<Value>) {}

  async load(onProgress: (progress: Progress) => void): Promise<void> {
    this.loaded ??= { value: await this.read(onProgress) }
  }

  *get(): Steps<Value> {
    if (!this.loaded) yield this
    if (!this.loaded) throw new Error('These steps need data that their driver has not read')
    return this.loaded.value
  }
}

export function* eachOf<Item>(task: string, items: readonly Item[], work: (item: Item) => void): Steps {
  const progress = { task, done: 0, total: items.length }
  for (const item of items) {
    work(item)
    progress.done++
    yield progress
  }
}

/** Runs to the end without a pause, for work that is known to be short. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value
  }
}
