// fusion.schema.json: what an editor needs to complete and check fusion.json.
import { dirname, resolve } from 'node:path'
import { CONNECTION } from '../config/settings/connection'
import { PLATFORM } from '../config/settings/operation'
import { ALL_SETTINGS, ONE_SHOT_FLAGS, SECRET_KEYS, STATE_KEYS } from '../config/settings/table'
import type { FileChange } from '../files/file-change'
import type { InputFile } from '../files/text-file'
import { propertiesOf, writtenFormOf } from './json-schema'
import { LAYOUT } from './layout'
import { KNOWN_KEYS } from './unknown-keys'

export const SCHEMA_NAME = 'fusion.schema.json'
/** The `$schema` of a config that has the file beside it. */
export const SCHEMA_REFERENCE = `./${SCHEMA_NAME}`

export function configSchemaText(): string {
  const each = (keys: readonly string[], schema: object) =>
    Object.fromEntries(keys.map((key) => [key, { ...schema, doNotSuggest: true }]))

  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Identity Fusion config',
    type: 'object',
    required: ['workspace'],
    additionalProperties: false,
    properties: {
      ...each(KNOWN_KEYS, {}),
      ...propertiesOf(ALL_SETTINGS),
      ...each(Object.keys({ ...CONNECTION, ...PLATFORM }), { description: 'A workspace ignores this.' }),
      ...each(ONE_SHOT_FLAGS, { description: 'For one run: use --set.', enum: [false, 'false', null] }),
      ...each(SECRET_KEYS, { description: 'A config file holds no secret.', enum: ['', null] }),
      ...each(Object.values(STATE_KEYS), { description: "The connector's own state.", not: {} }),
      $schema: { type: 'string', description: 'Where an editor finds this schema.' },
      workspace: writtenFormOf(LAYOUT),
    },
  }
  return `${JSON.stringify(schema, null, 2)}\n`
}

/** A copy beside the config works on every machine. */
export function schemaFileBeside(config: InputFile): FileChange {
  return { path: resolve(dirname(config.path), SCHEMA_NAME), shown: SCHEMA_NAME, content: configSchemaText() }
}
