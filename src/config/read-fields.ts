import { type Attributes, valueOf } from '../model/attributes'
import type { Problem } from '../model/fusion-error'
import { shorten } from '../values/text'
import type { Fields, Setting, ValuesOf } from './setting'

/** A bad value is noted in `problems` and read as absent, so that one pass finds them all. */
export function readFields<Table extends Fields>(
  fields: Table,
  stored: Attributes,
  problems: Problem[],
  prefix = '',
): ValuesOf<Table> {
  const entries = Object.entries(fields).map(([name, setting]) => [
    name,
    readField(setting, valueOf(stored, name), prefix + name, problems),
  ])
  return Object.fromEntries(entries) as ValuesOf<Table>
}

/** Null and blank text count as absent. False and 0 do not. */
export function isStored(value: unknown): boolean {
  return value !== undefined && value !== null && (typeof value !== 'string' || value.trim() !== '')
}

function readField(setting: Setting, stored: unknown, key: string, problems: Problem[]): unknown {
  if (!isStored(stored)) {
    if (setting.required) problems.push({ key, message: `"${setting.label}" is required.` })
    return setting.absent
  }

  const { control } = setting
  const parsed = setting.schema().safeParse(stored)
  if (!parsed.success) {
    const found = control.type === 'secret' ? '' : `, but is ${shorten(JSON.stringify(stored), 60)}`
    problems.push({ key, message: `"${setting.label}" ${parsed.error.issues[0]?.message}${found}.` })
    return setting.absent
  }
  if (control.type !== 'cardList') return parsed.data

  return (parsed.data as Attributes[]).flatMap((card, index) => {
    const at = `${key}[${index}]`
    // A card that is switched off counts as not there, faults and all.
    const isOff = 'enabled' in control.fields && String(card.enabled).toLowerCase() === 'false'
    const values = readFields(control.fields, card, isOff ? [] : problems, `${at}.`)
    return [{ ...values, at }]
  })
}
