import type { Command } from 'commander'
import { saveFiles } from '../store/save-files'
import { changedConfigFile } from '../workspace/config-file'
import { SCHEMA_NAME, SCHEMA_REFERENCE, schemaFileBeside } from '../workspace/config-schema'
import { assertIsWorkspace, configFileOf } from '../workspace/workspace'
import { defineCommand } from './define-command'
import { addExamples } from './examples'

export function addSchemaCommand(program: Command): void {
  const command = program
    .command('schema')
    .description(`write ${SCHEMA_NAME} beside the config, so that an editor completes its settings`)

  addExamples(command, { 'fusion schema': 'Once for a config that you wrote yourself, and after an upgrade' })

  defineCommand(command, (options, terminal) => {
    assertIsWorkspace(options)
    const config = configFileOf(options)
    saveFiles(options.directory, [
      changedConfigFile(config, [{ path: ['$schema'], value: SCHEMA_REFERENCE }]),
      schemaFileBeside(config),
    ])
    terminal.succeed({
      json: {},
      lines: [`Wrote ${SCHEMA_NAME}, and "$schema" in ${config.shown} names it.`],
    })
  })
}
