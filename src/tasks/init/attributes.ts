// The settings that give each meaning one Fusion attribute, and that make a new person's id and name.
import { CONTEXT_VARIABLES } from '../../define/scope'
import type { Table } from '../../files/rows'
import type { Attributes } from '../../model/attributes'
import type { Kind } from '../../model/kinds'
import { STANDARD_ATTRIBUTES } from '../../model/schema'
import { distinct } from '../../values/order'
import type { Meaning } from './meanings'
import type { Column } from './survey'

export interface NamedMeaning extends Meaning {
  readonly attribute: string
  /** The identities' column, which Map never reads. */
  readonly ofIdentities: Column | undefined
  readonly ofSources: readonly Column[]
}

const RESERVED = [...STANDARD_ATTRIBUTES.map(({ name }) => name), ...CONTEXT_VARIABLES].map(lower)
const VARIABLE_NAME = /^[a-z]\w*$/i

const AS_A_NAME = { case: 'lower', normalize: true, spaces: true }

/** The identities' name for it, or else one that all sources use, or else the usual one. */
export function withAttributes(meanings: readonly Meaning[], identities: Table | undefined): NamedMeaning[] {
  const chosen: string[] = []

  return meanings.map((meaning) => {
    const { columns, usualName, isCompared } = meaning
    const ofIdentities = columns.find(({ table }) => table === identities)
    const ofSources = columns.filter((column) => column !== ofIdentities)
    const [own, otherSpelling] = ofIdentities
      ? [ofIdentities.name]
      : distinct(columns.map(({ name }) => name))
    if (!isCompared) return { ...meaning, attribute: own ?? usualName, ofIdentities, ofSources }

    // An attribute is read from every column of its own name, so none may mean something else.
    const ofOthers = meanings.flatMap((other) =>
      other === meaning ? [] : other.columns.map(({ name }) => name),
    )
    const taken = new Set([...RESERVED, ...chosen, ...ofOthers].map(lower))
    const isFree = (name: string) => VARIABLE_NAME.test(name) && !taken.has(lower(name))

    const names = [...(own && !otherSpelling ? [own] : []), usualName, asVariable(usualName)]
    let attribute = names.find(isFree)
    for (let number = 2; !attribute; number++) attribute = [`${asVariable(usualName)}${number}`].find(isFree)

    chosen.push(attribute)
    return { ...meaning, attribute, ofIdentities, ofSources }
  })
}

export function attributeSettings(meanings: readonly NamedMeaning[]): Attributes {
  const attributeMaps = meanings.flatMap((meaning) => mapFor(meaning, meanings))
  const normalAttributeDefinitions = meanings.flatMap(identityValueFor)

  return {
    ...(attributeMaps.length > 0 && { attributeMaps }),
    ...(normalAttributeDefinitions.length > 0 && { normalAttributeDefinitions }),
    uniqueAttributeDefinitions: [
      { name: 'id', expression: '$UUID' },
      { name: 'name', ...namePatterns(meanings), ...AS_A_NAME },
    ],
  }
}

function mapFor(meaning: NamedMeaning, all: readonly NamedMeaning[]): Attributes[] {
  const { attribute, ofSources, isCompared } = meaning
  const isList = ofSources.some(({ separator }) => separator)
  const needsMap = isList || ofSources.some(({ name }) => name !== attribute)
  if (!needsMap || (!isCompared && RESERVED.includes(lower(attribute)))) return []

  // A name that means something else in another file is tried last, after that file's own column.
  const isAmbiguous = (name: string) =>
    Number(all.some((other) => other !== meaning && other.ofSources.some((column) => column.name === name)))
  const existingAttributes = distinct(ofSources.map(({ name }) => name)).sort(
    (a, b) => isAmbiguous(a) - isAmbiguous(b),
  )
  return [{ newAttribute: attribute, existingAttributes, ...(isList && { attributeMerge: 'list' }) }]
}

/** Where the identities' column could not lend its name, a definition fetches its value. */
function identityValueFor({ attribute, ofIdentities, isCompared }: NamedMeaning): Attributes[] {
  if (!isCompared || !ofIdentities || ofIdentities.name === attribute || ofIdentities.name.includes("'"))
    return []

  const expression = `#if($${attribute})$${attribute}#{else}$!identity['${ofIdentities.name}']#end`
  return [{ name: attribute, expression }]
}

/** Each pattern is for those who lack what the ones before it need. The last needs nothing. */
function namePatterns(meanings: readonly NamedMeaning[]): Attributes {
  const attributeOf = (kind: Kind) =>
    meanings.find((each) => each.kind === kind && each.isCompared && each.ofSources.length > 0)?.attribute
  const [given, family, full] = [attributeOf('givenName'), attributeOf('familyName'), attributeOf('fullName')]

  const stems = [
    given && family && `\${${given}}.\${${family}}`,
    full && `\${${full}.replaceAll(',', '').replaceAll(' ', '.')}`,
    family && `\${${family}}`,
    given && `\${${given}}`,
  ]
  const [expression, ...fallbacks] = [
    ...stems.filter(Boolean).map((stem) => `${stem}$counter`),
    'person-$UUID',
  ]
  return { expression, ...(fallbacks.length > 0 && { fallbacks }) }
}

function asVariable(name: string): string {
  const plain = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\W+/g, '_')
    .replace(/^[\d_]+|_$/g, '')
  return plain || 'attribute'
}

function lower(name: string): string {
  return name.toLowerCase()
}
