// Reads `linkKeys` and `rehireKeys` into one list of rules.
import type { Library } from '../expression/library'
import { didYouMean } from '../values/nearest'
import { type AttributeReference, readReferences } from './attribute-reference'
import { type NormalDefinition, compileDefinitions } from './compile'
import type { Findings } from './findings'
import type { Settings } from './settings/table'

/** As a link's `how` says it. No card has the last: the account's own id is its key. */
export type KeyKind = 'key' | 'rehire' | 'returned'

export const KEY_NOUNS: Readonly<Record<KeyKind, string>> = {
  key: 'key',
  rehire: 'rehire key',
  returned: 'former link',
}

export interface KeyRule {
  readonly kind: KeyKind
  readonly source: string
  /** Rules are tried in this order. The cards of `rehireKeys` share the last turn. */
  readonly turn: number
  /** For history and messages. */
  readonly name: string
  /** The attribute that holds the key, so that its name is checked as those of `searchIn` are. */
  readonly own: AttributeReference | undefined
  /** What makes the key, in place of `own`. */
  readonly definition: NormalDefinition | undefined
  /** `searchIn`, read. */
  readonly searched: readonly AttributeReference[]
}

type KeyCard = Settings['rehireKeys'][number] & Partial<Settings['linkKeys'][number]>

const UNCHANGED = { normalize: false, trim: false, case: 'same', spaces: false, maxLength: 0 } as const

/** Only those of enabled sources. A rule that silently found nobody would make people twice, so its faults are errors. */
export function readKeyRules(settings: Settings, library: Library, findings: Findings): KeyRule[] {
  const { linkKeys, rehireKeys, sources } = settings
  const names = sources.map(({ name }) => name)

  function read(card: KeyCard, kind: KeyKind, turn: number): KeyRule {
    const { at, source, attribute, expression = '', language = 'velocity', searchIn } = card
    const name = attribute || 'expression'
    const subject = `The ${KEY_NOUNS[kind]} "${name}"`
    const refuse = (field: string, message: string) =>
      findings.errors.push({ key: `${at}.${field}`, message })

    if (source && !names.includes(source))
      refuse(
        'source',
        `${subject} is for "${source}", which has no card in sources.${didYouMean(source, names)}`,
      )
    if (searchIn.length === 0)
      refuse('searchIn', `${subject} has nowhere to look. Add an entry such as Directory::employeeID.`)
    if (kind === 'key' && Boolean(attribute) === Boolean(expression))
      refuse('attribute', 'A key takes an attribute or an expression: one of them, and not both.')

    const asDefinition = {
      at,
      name: 'key',
      language,
      expression,
      refresh: false,
      static: false,
      ...UNCHANGED,
    }
    return {
      kind,
      source,
      turn,
      name,
      own: attribute
        ? { source, attribute, key: `${at}.attribute`, subject: `A ${KEY_NOUNS[kind]}` }
        : undefined,
      definition: expression ? compileDefinitions([asDefinition], library, findings)[0] : undefined,
      searched: readReferences(searchIn, { key: `${at}.searchIn`, subject }, findings),
    }
  }

  return [
    ...linkKeys.map((card, turn) => read(card, 'key', turn)),
    ...rehireKeys.map((card) => read(card, 'rehire', linkKeys.length)),
  ].filter((rule) => sources.some(({ name, enabled }) => name === rule.source && enabled))
}
