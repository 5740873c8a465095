import { connectorSpec } from './connector-spec'
import { settingsPage } from './settings-page'

/** The files that come from the settings table, by their path in the project. */
export function generatedFiles(): Record<string, string> {
  return {
    'connector-spec.json': `${JSON.stringify(connectorSpec(), null, 2)}\n`,
    'docs/settings.md': settingsPage(),
  }
}
