import { connectorSpec } from '../config/generated/connector-spec'
import { settingsPage } from '../config/generated/settings-page'
import { functionsPage } from './functions-page'
import { SCHEMA_NAME, configSchemaText } from './output/config-schema'

/** The files that come from the code's tables, by their path in the project. */
export function generatedFiles(): Record<string, string> {
  return {
    'connector-spec.json': `${JSON.stringify(connectorSpec(), null, 2)}\n`,
    'docs/settings.md': settingsPage(),
    'docs/functions.md': functionsPage(),
    [SCHEMA_NAME]: configSchemaText(),
  }
}
