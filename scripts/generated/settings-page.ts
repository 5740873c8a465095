import type { Fields, Setting } from '../../src/config/setting'
import { UNLISTED } from '../../src/config/settings/operation'
import { MENUS, type Section } from '../../src/config/settings/table'

const INTRODUCTION = `# Settings

<!-- Written by "npm run generate" from src/config/settings. -->

These keys are the same on ISC's form, in the source's \`connectorAttributes\` and in a workspace's \`fusion.json\`.

**Absent** is what a missing, null or blank key means. **New** is what ISC's form starts with, where that differs.
\`"true"\` and \`"80"\` are read as \`true\` and \`80\`. Unknown keys are ignored.`

export function settingsPage(): string {
  const unlisted = { title: 'Not on the form', help: "Set these through ISC's API.", fields: UNLISTED }
  const sections = [...MENUS.flatMap((menu) => menu.sections), unlisted]
  return `${[INTRODUCTION, ...sections.flatMap(describeSection)].join('\n\n')}\n`
}

function describeSection({ title, help, fields }: Section): string[] {
  const plain = Object.entries(fields).filter(([, { control }]) => control.type !== 'cardList')
  const cardLists = Object.entries(fields).flatMap(([key, { label, help: about, control }]) =>
    control.type === 'cardList' ? [`### ${label}: \`${key}[]\``, escape(about), table(control.fields)] : [],
  )
  return [`## ${title}`, help, ...(plain.length > 0 ? [table(Object.fromEntries(plain))] : []), ...cardLists]
}

function table(fields: Fields): string {
  const rows = Object.entries(fields).map(([key, setting]) => [
    `\`${key}\``,
    valuesOf(setting),
    setting.required ? 'required' : show(setting.absent),
    show(setting.initial),
    `**${setting.label}.** ${escape(setting.help)}${conditionOf(setting)}`,
  ])
  const header = ['Key', 'Values', 'Absent', 'New', 'Meaning']
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

function valuesOf({ control }: Setting): string {
  switch (control.type) {
    case 'toggle':
      return 'true, false'
    case 'select':
      return Object.keys(control.options).map(show).join(', ')
    case 'number':
      if (control.min === undefined) return 'number'
      return control.max === undefined ? `${control.min} or more` : `${control.min} to ${control.max}`
    case 'textarea':
      return 'text'
    default:
      return control.type
  }
}

function conditionOf({ shownWhen }: Setting): string {
  if (!shownWhen) return ''
  const [key, ...values] = shownWhen
  return ` Only when \`${key}\` is ${values.map(show).join(' or ')}.`
}

function show(value: unknown): string {
  if (value === undefined || value === '' || Array.isArray(value)) return ''
  return `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``
}

function escape(text: string): string {
  return text.replace(/[$*[\]|<]/g, '\\$&')
}
