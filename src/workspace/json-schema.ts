// The settings as JSON Schema, from which an editor completes and explains a config file.
import * as z from 'zod'
import type { Control, Fields, Setting } from '../config/setting'

type JsonSchema = Record<string, unknown>

/** What ISC's form stores, and the connector reads. An editor accepts these, but does not offer them. */
const AS_TEXT: Partial<Record<Control['type'], string>> = {
  toggle: '^(true|false)?$',
  number: '^(-?\\d+(\\.\\d+)?)?$',
}

export function propertiesOf(fields: Fields): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(fields).map(([key, setting]) => [key, schemaOf(setting)]))
}

function schemaOf(setting: Setting): JsonSchema {
  const { label, help, absent, control, required } = setting
  const asStored = {
    type: ['string', 'null'],
    pattern: AS_TEXT[control.type] ?? '^$',
    doNotSuggest: true,
  }
  return {
    title: label,
    description: help,
    default: absent === '' ? undefined : absent,
    anyOf: [valuesOf(setting), ...(required ? [] : [asStored])],
  }
}

function valuesOf({ control, schema }: Setting): JsonSchema {
  const accepts = (value: unknown) => schema().safeParse(value).success

  switch (control.type) {
    case 'toggle':
      return { type: 'boolean' }
    case 'number': {
      // Some ranges only guide ISC's form.
      const { min, max } = control
      return {
        type: 'number',
        minimum: min === undefined || accepts(min - 1) ? undefined : min,
        maximum: max === undefined || accepts(max + 1) ? undefined : max,
      }
    }
    case 'select':
      return { enum: Object.keys(control.options), enumDescriptions: Object.values(control.options) }
    case 'cardList':
      return { type: 'array', items: cardOf(control.fields) }
    default:
      return writtenFormOf(schema())
  }
}

function cardOf(fields: Fields): JsonSchema {
  return {
    type: 'object',
    properties: propertiesOf(fields),
    required: Object.keys(fields).filter((key) => fields[key]?.required),
    additionalProperties: false,
  }
}

/** What may be written for a schema to read. */
export function writtenFormOf(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...written } = z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodUndefined) jsonSchema.not = {}
    },
  })
  return written
}
