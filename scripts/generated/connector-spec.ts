// The manifest that ISC reads beside the bundle: commands, the settings form and the schemas.
import type { Control, Fields, Setting } from '../../src/config/setting'
import { MENUS } from '../../src/config/settings/table'
import { PRODUCT } from '../../src/model/build'
import { STANDARD_SCHEMA } from '../../src/model/schema'

const COMMANDS = [
  'std:test-connection',
  'std:account:list',
  'std:account:read',
  'std:account:create',
  'std:account:update',
  'std:account:enable',
  'std:account:disable',
  'std:entitlement:list',
  'std:account:discover-schema',
  'custom:dryrun',
]

export function connectorSpec(): object {
  return {
    // ISC replaces a connector of the same name, and its sources stay as they are.
    name: 'Identity Fusion NG',
    description: 'Maps accounts into one record per person, defines their values, and matches newcomers.',
    keyType: 'simple',
    supportsCustomSchemas: true,
    showDebugLoggingOption: true,
    commands: COMMANDS,
    sourceConfigInitialValues: initialValues(),
    sourceConfig: MENUS.map(({ label, sections }, menu) => ({
      type: 'menu',
      label,
      items: sections.map(({ title, help, fields }, section) => ({
        type: 'section',
        sectionTitle: title,
        sectionHelpMessage: (menu + section === 0 ? `${help} This is ${PRODUCT}.` : help).replaceAll(
          '<',
          '&lt;',
        ),
        items: formFields(fields, false),
      })),
    })),
    accountSchema: STANDARD_SCHEMA,
    entitlementSchemas: ['status', 'action'].map((type) => ({
      type,
      identityAttribute: 'id',
      displayAttribute: 'name',
      attributes: ['id', 'name', 'description'].map((name) => ({ name, type: 'string' })),
    })),
    accountCreateTemplate: {
      fields: [
        {
          key: 'name',
          label: 'Identity name',
          type: 'string',
          required: true,
          initialValue: { type: 'static', attributes: { value: '$identity.getName()' } },
        },
      ],
    },
  }
}

/** What a new source starts with. Off, blank and empty need no value. */
export function initialValues(): Record<string, unknown> {
  const settings = MENUS.flatMap(({ sections }) => sections.flatMap(({ fields }) => Object.entries(fields)))
  return Object.fromEntries(
    settings.flatMap(([key, setting]) => (startingValue(setting) ? [[key, startingValue(setting)]] : [])),
  )
}

function startingValue({ initial, absent, startsEmpty }: Setting): string | number | boolean | undefined {
  if (startsEmpty) return undefined
  const value = initial ?? absent
  return typeof value === 'object' ? undefined : (value as string | number | boolean | undefined)
}

function formFields(fields: Fields, isInCard: boolean): object[] {
  return Object.entries(fields).flatMap(([key, setting]) => {
    const starting = startingValue(setting)
    const field = {
      key,
      label: setting.label,
      helpKey: setting.help,
      required: setting.required ?? false,
      ...controlProperties(setting.control),
      ...(isInCard && starting ? { value: String(starting) } : {}),
    }
    const shownWhen = setting.shownWhen ?? (setting.isSince22 ? ['ngVersion', '2.2'] : undefined)
    if (!shownWhen) return [field]

    // ISC's form allows one parent value, so a field for two is listed twice.
    const [parentKey, ...parentValues] = shownWhen
    return parentValues.map((parentValue) => ({ ...field, parentKey, parentValue }))
  })
}

function controlProperties(control: Control): object {
  switch (control.type) {
    case 'toggle':
      return control.canBeEmpty
        ? controlProperties({ type: 'select', options: { true: 'Yes', false: 'No' } })
        : { type: 'toggle' }
    case 'number':
      return { type: 'number', min: control.min?.toString(), max: control.max?.toString() }
    case 'select':
      return {
        type: 'select',
        options: Object.entries(control.options).map(([value, label]) => ({ label, value })),
      }
    case 'cardList':
      return {
        type: 'cardList',
        titleKey: control.title,
        subtitleKey: control.subtitle,
        buttonLabel: `Add ${control.noun}`,
        copyButton: true,
        dragNDropEnabled: true,
        subMenus: [{ label: 'Settings', items: formFields(control.fields, true) }],
      }
    default:
      return { type: control.type }
  }
}
