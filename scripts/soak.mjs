// Runs the fault simulation of test/faults at length.
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InvalidArgumentError, program } from 'commander'
import { build } from 'esbuild'

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.')
  return Number(text)
}

async function loadSimulation() {
  const folder = mkdtempSync(join(tmpdir(), 'fusion-soak-'))
  const outfile = join(folder, 'soak.cjs')
  try {
    await build({ entryPoints: ['test/faults/soak.ts'], bundle: true, platform: 'node', outfile })
    return createRequire(import.meta.url)(outfile)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

const options = program
  .name('npm run soak --')
  .option('--count <number>', 'how many faulted runs', wholeNumber, 10_000)
  .option('--seed <number>', 'the first history', wholeNumber, 1)
  .option('--fault <text>', 'only the faults with this in their name')
  .option('--joins', 'only the days on which a join is under way')
  .option('--replay <number>', "play one of the seed's trials, and print its calls and logs", wholeNumber)
  .parse()
  .opts()

const { soak, replay } = await loadSimulation()
const run = options.replay === undefined ? soak : replay
const violations = await run(options, console.log).catch((error) => program.error(error.message))
process.exitCode = violations > 0 ? 1 : 0
