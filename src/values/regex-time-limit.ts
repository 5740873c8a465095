import { type Context, Script, createContext } from 'node:vm'

export const REGEX_TIME_LIMIT_MS = 500

const CALL = new Script('work()')
let context: Context | undefined

/** Only a vm timeout can interrupt a regular expression that backtracks without end. */
export function withRegexTimeLimit<Result>(work: () => Result): Result {
  context ??= createContext({})
  context.work = work
  try {
    return CALL.runInContext(context, { timeout: REGEX_TIME_LIMIT_MS }) as Result
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    throw new Error(`a regular expression takes more than ${REGEX_TIME_LIMIT_MS} ms`)
  } finally {
    context.work = undefined
  }
}
