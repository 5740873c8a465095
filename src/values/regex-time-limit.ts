import { type Context, Script, createContext } from 'node:vm'

export const REGEX_TIME_LIMIT_MS = 500

const CALL = new Script('work()')
let context: Context | undefined
/** Of the evaluation that is under way. It is CPU time, so that a busy machine fails nobody. */
let meter: { ms: number } | undefined

/** Gives the result of `work`, and the time that its regular expressions took. They share one limit. */
export function meteringRegexes<Result>(work: () => Result): [result: Result, ms: number] {
  const outer = meter
  const own = (meter = { ms: 0 })
  try {
    return [work(), own.ms]
  } finally {
    meter = outer
  }
}

/** Only a vm timeout can interrupt a regular expression that backtracks without end. */
export function withRegexTimeLimit<Result>(work: () => Result): Result {
  const timeout = Math.ceil(REGEX_TIME_LIMIT_MS - (meter?.ms ?? 0))
  if (timeout <= 0) throw tooSlow()

  context ??= createContext({})
  context.work = work
  const started = process.cpuUsage()
  try {
    return CALL.runInContext(context, { timeout }) as Result
  } catch (error) {
    throw (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error
  } finally {
    context.work = undefined
    const { user, system } = process.cpuUsage(started)
    if (meter) meter.ms += (user + system) / 1000
  }
}

function tooSlow(): Error {
  return new Error(`its regular expressions take more than ${REGEX_TIME_LIMIT_MS} ms`)
}
