// A disk that fails this process at a chosen write.
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'

const NEED_ROOM = ['mkdirSync', 'writeFileSync', 'fsyncSync']
const ALL_WRITES = [...NEED_ROOM, 'renameSync', 'rmSync']

/**
 * From write number `at` on, a `full` disk refuses whatever needs room. After a `kill` nothing reaches the disk, so no
 * cleaning up does either. The write that fails leaves half of its bytes. Gives the result, and whether it came to that.
 */
export async function withDiskFault({ fault, at }, work) {
  const originals = Object.fromEntries(ALL_WRITES.map((name) => [name, fs[name]]))
  let writes = 0

  for (const name of fault === 'full' ? NEED_ROOM : ALL_WRITES) {
    fs[name] = (...args) => {
      if (writes++ < at) return originals[name](...args)
      if (name === 'writeFileSync' && writes === at + 1)
        originals[name](args[0], args[1].slice(0, args[1].length >> 1))
      throw Object.assign(new Error(`${fault} at ${name}`), { code: fault === 'full' ? 'ENOSPC' : 'EIO' })
    }
  }
  syncBuiltinESMExports()

  try {
    return { result: await work(), hasStruck: writes > at }
  } finally {
    Object.assign(fs, originals)
    syncBuiltinESMExports()
  }
}
