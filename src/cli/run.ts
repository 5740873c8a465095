import type { Command } from 'commander'
import { type FuseOptions, fuse } from '../tasks/run/run'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { fusedReport } from './fused-report'

interface Flags {
  once?: boolean
  fresh?: boolean
  out?: string
  truth?: string
}

export function addRunCommands(program: Command): void {
  const run = program
    .command('run')
    .description('aggregate the files until nothing changes, and save the result')
    .option('--once', 'one pass only, as in ISC')
  const dryrun = program.command('dryrun').description('show what the next pass would do, and save nothing')

  addExamples(run, {
    'fusion run': 'Fuse the files, and write out/crosswalk.csv',
    'fusion run --set forceAttributeRefresh=true': 'Bring a changed map or definition to everyone',
    'fusion run --json | jq .counts': 'The outcomes, for a script',
  })
  addExamples(dryrun, {
    'fusion dryrun': 'Preview the next pass, in out/dryrun/',
    'fusion dryrun --fresh --set fusionAverageScore=90 --truth truth.csv': 'Measure another threshold',
  })

  for (const command of [run, dryrun]) {
    command
      .option('--fresh', 'start from nothing, not from the last run')
      .option(
        '--out <dir>',
        `where the results go (default: ${command === run ? 'out' : 'out/dryrun'} in the workspace)`,
      )
      .option(
        '--truth <file>',
        'measure precision and recall against a CSV of account_id, identity_id and source',
      )

    defineCommand<Flags>(command, async (workspace, terminal, { once, fresh, out, truth }) => {
      const mode = command === dryrun ? 'dry' : once ? 'once' : 'until-settled'
      const options: FuseOptions = { ...workspace, mode, fresh, out, truth }
      terminal.succeed(fusedReport(await fuse(options, terminal), options))
    })
  }
}
