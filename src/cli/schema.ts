import { dirname } from 'node:path'
import type { Command } from 'commander'
import { changeConfigFile } from '../workspace/output/config-file'
import { SCHEMA_NAME, writeConfigSchema } from '../workspace/output/config-schema'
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
    changeConfigFile(config, [{ path: ['$schema'], value: `./${SCHEMA_NAME}` }])
    writeConfigSchema(dirname(config.path))
    terminal.succeed({
      json: {},
      lines: [`Wrote ${SCHEMA_NAME}, and "$schema" in ${config.shown} names it.`],
    })
  })
}
