import { spawnSync } from 'node:child_process'

/** Of the checkout, with `-dirty` if it has changes. */
export const COMMIT =
  spawnSync('git', ['describe', '--always', '--dirty', '--exclude=*'], { encoding: 'utf8' }).stdout?.trim() ||
  'unknown'
