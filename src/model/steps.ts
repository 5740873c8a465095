export interface Progress {
  task: string
  done: number
  total: number
}

/** Long pure work. Each `yield` lets its driver send a keep-alive, show progress or stop. */
export type Steps<Result = void> = Generator<Progress | undefined, Result, void>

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
