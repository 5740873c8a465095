import * as z from 'zod'
import { LANGUAGES } from '../../expression/languages'
import { type Setting, cards, choice, text } from '../setting'

/** In a settings file, a transform is easier to write as an object than as quoted JSON. */
export const expressionSchema = () =>
  z.union(
    [
      z.string(),
      z.number().transform(String),
      z.record(z.string(), z.unknown()).transform((transform) => JSON.stringify(transform)),
    ],
    { error: 'must be text' },
  )

export function expressionText(presentation: Parameters<typeof text>[0]): Setting<string> {
  return { ...text(presentation, 'textarea'), schema: expressionSchema }
}

export const LANGUAGE = choice(
  { label: 'Language', help: 'How the expression is read. It is never guessed from the text.' },
  LANGUAGES,
  'velocity',
)

export const LIBRARY = {
  lookupTables: cards(
    { label: 'Lookup tables', help: "For a formatter's LOOKUP." },
    { noun: 'table', title: 'name', subtitle: 'csv' },
    {
      name: text({ label: 'Name', help: 'As LOOKUP names it, in the same letter case.', required: true }),
      csv: text(
        {
          label: 'Rows',
          help: 'CSV, with a header row. Tabs or semicolons will do for commas.',
          required: true,
        },
        'textarea',
      ),
    },
  ),
  namedExpressions: cards(
    { label: 'Named expressions', help: 'Pipelines and transforms that several definitions share.' },
    { noun: 'named expression', title: 'name', subtitle: 'expression' },
    {
      name: text({
        label: 'Name',
        help: 'Such as $CLEAN for a pipeline. Any other name is a transform, for "reference".',
        required: true,
      }),
      expression: expressionText({
        label: 'Expression',
        help: 'Such as | ASCII | LOWER, or the JSON of a transform.',
        required: true,
      }),
    },
  ),
}
