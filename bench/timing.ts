export const upTo = (length) => Array.from({ length }, (_, number) => number)

/** In CPU time, which others on the machine disturb least. */
export function timed(work) {
  const before = process.cpuUsage()
  const result = work()
  const { user, system } = process.cpuUsage(before)
  return { result, seconds: (user + system) / 1e6 }
}
