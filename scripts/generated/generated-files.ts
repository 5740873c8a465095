import { SCHEMA_NAME, configSchemaText } from '../../src/workspace/config-schema'
import { connectorSpec } from './connector-spec'
import { functionsPage } from './functions-page'
import { settingsPage } from './settings-page'

/** The files that come from the code's tables, by their path in the project. */
export function generatedFiles(): Record<string, string> {
  return {
    'connector-spec.json': `${JSON.stringify(connectorSpec(), null, 2)}\n`,
    'docs/settings.md': settingsPage(),
    'docs/functions.md': functionsPage(),
    [SCHEMA_NAME]: configSchemaText(),
  }
}
