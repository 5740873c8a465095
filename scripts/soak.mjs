// Runs the simulations of test/faults and test/bad-days at length.
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { InvalidArgumentError, Option, program } from 'commander'
import { build } from 'esbuild'

const WORLDS = ['faults', 'bad-days']

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.')
  return Number(text)
}

async function load(world) {
  // Beside the other bundles, where it finds the one package that esbuild cannot bundle as it is.
  const outfile = resolve(`dist/soak-${world}.js`)
  const entryPoints = [`test/${world}/soak.ts`]
  await build({ entryPoints, bundle: true, platform: 'node', external: ['jsonc-parser'], outfile })
  return createRequire(import.meta.url)(outfile)
}

const options = program
  .name('npm run soak --')
  .addOption(new Option('--world <name>', 'only this simulation').choices(WORLDS))
  .option('--count <number>', 'how many faulted runs, and how many steps of bad days', wholeNumber, 10_000)
  .option('--seed <number>', 'the first history', wholeNumber, 1)
  .option('--fault <text>', 'only the faults with this in their name')
  .option('--joins', 'only the days on which a join is under way')
  .option(
    '--replay <number>',
    "play one of the seed's trials, or its bad days, and print the logs",
    wholeNumber,
  )
  .parse()
  .opts()

const isAboutFaults = options.fault !== undefined || options.joins || options.replay !== undefined
for (const world of options.world ? [options.world] : isAboutFaults ? ['faults'] : WORLDS) {
  const { soak, replay } = await load(world)
  const run = options.replay === undefined ? soak : replay
  const violations = await run(options, console.log).catch((error) => program.error(error.stack))
  if (violations > 0) process.exitCode = 1
}
