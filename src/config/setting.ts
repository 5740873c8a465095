// The building blocks of the settings table. One entry says how a key is read, shown in ISC and documented.
import * as z from 'zod'
import { lazily } from '../values/remember'

export type Control =
  | { type: 'toggle'; canBeEmpty?: boolean }
  | { type: 'text' | 'textarea' | 'url' | 'secret' | 'list' }
  | { type: 'number'; min?: number; max?: number }
  | { type: 'select'; options: Readonly<Record<string, string>> }
  | { type: 'cardList'; fields: Fields; title: string; subtitle: string; noun: string }

interface Presentation {
  label: string
  help: string
  /** What ISC's form starts with on a new source or card, where that is not `absent`. */
  initial?: unknown
  /** ISC's form starts with no value, so that saving it stores none. */
  startsEmpty?: boolean
  /** Show the field only while another has one of these values. */
  shownWhen?: readonly [key: string, ...values: string[]]
  /** A blank value is an error. */
  required?: boolean
}

export interface Setting<Value = unknown> extends Presentation {
  control: Control
  /** Made on demand, since a config names few of the settings. */
  schema: () => z.ZodType
  /** What a missing, null or blank value means. It must be safe, and stored sources depend on it. */
  absent: Value
  /** See `since22`. */
  isSince22?: boolean
}

export type Fields = Readonly<Record<string, Setting>>

export type ValuesOf<Table extends Fields> = { readonly [Key in keyof Table]: Table[Key]['absent'] }

/**
 * Marks a top-level key that came with NG 2.2. It works in any config. But ISC's form shows it only under that
 * `ngVersion`, and gives it no starting value, so that saving a 2.1 source cannot store it.
 */
export function since22<Value>(setting: Setting<Value>): Setting<Value> {
  return { ...setting, isSince22: true, startsEmpty: true }
}

/** Of NG 2.2, but shown under either version. Saving a source stores it only if it is filled in. */
export function startingEmpty<Value>(setting: Setting<Value>): Setting<Value> {
  return { ...setting, startsEmpty: true }
}

const trueOrFalse = lazily(() =>
  z.union([z.boolean(), z.stringbool({ truthy: ['true'], falsy: ['false'] })], {
    error: 'must be true or false',
  }),
)
const textOrNumber = lazily(() =>
  z.union([z.string(), z.number().transform(String)], { error: 'must be text' }),
)
const webAddress = lazily(() =>
  z.url({ protocol: /^https?$/, error: 'must be a URL that starts with https://' }),
)
const listOfObjects = lazily(() => {
  const error = 'must be a list of objects'
  return z.array(z.record(z.string(), z.unknown(), { error }), { error })
})

export function toggle(presentation: Presentation, absent = false): Setting<boolean> {
  return { ...presentation, absent, control: { type: 'toggle' }, schema: trueOrFalse }
}

/** For a switch whose `false` is not the same as nothing. Saving ISC's form can store an untouched toggle as false. */
export function yesOrNo<Absent extends boolean | undefined>(
  presentation: Presentation,
  absent: Absent,
): Setting<boolean | Absent> {
  return { ...toggle(presentation), absent, startsEmpty: true, control: { type: 'toggle', canBeEmpty: true } }
}

type TextType = 'text' | 'textarea' | 'url' | 'secret'

export function text(presentation: Presentation, type: TextType = 'text'): Setting<string> {
  const schema = type === 'url' ? webAddress : textOrNumber
  return { ...presentation, absent: '', control: { type }, schema }
}

interface Range {
  min?: number
  max?: number
  /** Fractions are cut off. */
  whole?: boolean
  /** The range guides ISC's form only: a stored value outside it is accepted. */
  formOnly?: boolean
}

export function number<Absent extends number | undefined>(
  presentation: Presentation,
  absent: Absent,
  { min, max, whole, formOnly }: Range = {},
): Setting<number | Absent> {
  const isInRange = (value: number) => formOnly || (value >= (min ?? -Infinity) && value <= (max ?? Infinity))
  const range = max === undefined ? `${min} or more` : `from ${min} to ${max}`
  const error = min === undefined || formOnly ? 'must be a number' : `must be a number, ${range}`

  const schema = lazily(() =>
    z
      .union([z.number(), z.string().pipe(z.coerce.number())], { error })
      .transform((value) => (whole ? Math.trunc(value) : value))
      .refine(isInRange, { error }),
  )
  return { ...presentation, absent, control: { type: 'number', min, max }, schema }
}

export function choice<Option extends string, Absent extends NoInfer<Option> | undefined>(
  presentation: Presentation,
  options: Readonly<Record<Option, string>>,
  absent: Absent,
): Setting<Option | Absent> {
  const values = Object.keys(options)
  const schema = lazily(() => z.enum(values, { error: `must be one of ${values.join(', ')}` }))
  return { ...presentation, absent, control: { type: 'select', options }, schema }
}

export function list(
  presentation: Presentation,
  item: () => z.ZodType<string> = textOrNumber,
): Setting<readonly string[]> {
  const schema = lazily(() =>
    z
      .union([z.array(item().nullable()), item().transform((only) => [only])], {
        error: 'must be a list of text',
      })
      .transform((items) => items.filter((each) => each?.trim())),
  )
  return { ...presentation, absent: [], control: { type: 'list' }, schema }
}

/** `at` is the card's place in the stored config, such as `sources[2]`, for messages. */
export type Card<Table extends Fields> = ValuesOf<Table> & { readonly at: string }

export function cards<Table extends Fields>(
  presentation: Presentation,
  heading: { noun: string; title: keyof Table & string; subtitle: keyof Table & string },
  fields: Table,
): Setting<readonly Card<Table>[]> {
  return {
    ...presentation,
    absent: [],
    control: { type: 'cardList', fields, ...heading },
    schema: listOfObjects,
  }
}
