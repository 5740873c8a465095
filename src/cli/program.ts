import { Command } from 'commander'
import { version } from '../../package.json'
import { addCheckCommand } from './check'
import { addMergeCommand, addUnlinkCommand } from './corrections'
import { addDiffCommand } from './diff'
import { addDuplicatesCommand } from './duplicates'
import { addEvalCommand } from './eval'
import { addExamples } from './examples'
import { addExplainCommand } from './explain'
import { addInitCommand } from './init'
import { addReviewCommand } from './review'
import { addRunCommands } from './run'
import { addSandboxCommand } from './sandbox'
import { addSchemaCommand } from './schema'
import { addServerCommands } from './servers'
import { addPullCommand, addPushCommand } from './tenant'
import { addTuneCommand } from './tune'

export function createProgram(): Command {
  const program = new Command('fusion')
    .description('Runs the Identity Fusion connector on CSV files, with no tenant, or as a proxy server.')
    .version(version, '--version')
    .exitOverride()
    .configureOutput({ outputError: () => {} })

  addInitCommand(program)
  addCheckCommand(program)
  addRunCommands(program)
  addReviewCommand(program)
  addExplainCommand(program)
  addEvalCommand(program)
  addDiffCommand(program)
  addTuneCommand(program)
  addDuplicatesCommand(program)
  addUnlinkCommand(program)
  addMergeCommand(program)
  addPullCommand(program)
  addPushCommand(program)
  addSchemaCommand(program)
  addSandboxCommand(program)
  addServerCommands(program)

  addExamples(program, {
    'fusion init hr.csv --identities people.csv': 'Write a config for your own files',
    'fusion dryrun -C examples/company': 'See what the sample config would do',
    'fusion help diff': "A command's flags and examples",
  })
  return program
}
