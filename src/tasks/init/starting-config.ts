// Makes a config from surveyed files, and notes each guess.
import { ALL_SETTINGS } from '../../config/settings/table'
import type { Attributes } from '../../model/attributes'
import { type NamedMeaning, attributeSettings, withAttributes } from './attributes'
import { type Choice, accountIdOf, accountNameOf, identityNameOf, ownerColumnOf } from './key-columns'
import { mayBeEmailed, meaningsIn } from './meanings'
import type { Column, Survey } from './survey'

export interface Guess {
  readonly file: string
  readonly column: string
  /** `id`, `name` or `identity`, as in the file's entry; the kind of what is compared; or `other`. */
  readonly role: string
  /** The Fusion attribute under which Match compares it. */
  readonly attribute?: string
  readonly why: string
}

export interface SurveyedFile extends Survey {
  /** The start of its entry under `workspace`. */
  readonly location: { readonly file: string; readonly sheet?: string; readonly encoding?: string }
}

export interface StartingConfig {
  readonly config: Attributes
  /** By file, with the columns of its entry first. */
  readonly guesses: readonly Guess[]
  readonly compared: readonly string[]
}

interface Entry {
  readonly file: SurveyedFile
  /** By their keys in the entry. */
  readonly choices: Readonly<Record<string, Choice>>
  /** The column that tells its rows apart. */
  readonly key: Column
  readonly owner?: Choice & { isUsable: boolean }
}

/** The connector takes no more. */
const MOST_COMPARED = 30
const MOST_ON_A_FORM = 8

export function startingConfigFor(
  sources: ReadonlyMap<string, SurveyedFile>,
  identities: SurveyedFile | undefined,
): StartingConfig {
  const ofIdentities = identities && identitiesEntry(identities)
  const ofSources = new Map([...sources].map(([name, file]) => [name, sourceEntry(file, ofIdentities?.key)]))
  const entries = [...(ofIdentities ? [ofIdentities] : []), ...ofSources.values()]

  const found = meaningsIn(
    entries.map(({ file }) => file),
    entries.map(({ key }) => key),
    entries.flatMap(({ owner }) => owner?.column ?? []),
  )
  const surplus = found.filter(({ isCompared }) => isCompared).slice(MOST_COMPARED)
  const meanings = withAttributes(
    found.map((each) =>
      surplus.includes(each) ? { ...each, isCompared: false, why: 'Enough else is compared.' } : each,
    ),
    identities?.table,
  ).map(uncomparedIfOfIdentitiesAlone)
  const compared = meanings.filter(({ isCompared }) => isCompared)

  const config = {
    workspace: {
      version: 1,
      ...(ofIdentities && { identities: written(ofIdentities) }),
      sources: Object.fromEntries([...ofSources].map(([name, entry]) => [name, written(entry)])),
    },
    sources: [...sources.keys()].map((name) => ({ name, sourceType: 'authoritative' })),
    ...attributeSettings(meanings),
    ...(compared.length > 0 && matchSettings(compared)),
    ...newSourceSettings(),
  }
  return {
    config,
    guesses: entries.flatMap((entry) => guessesAbout(entry, meanings)),
    compared: compared.map(({ attribute }) => attribute),
  }
}

function identitiesEntry(file: SurveyedFile): Entry {
  const name = identityNameOf(file)
  return { file, choices: { name }, key: name.column }
}

function sourceEntry(file: SurveyedFile, identityNames: Column | undefined): Entry {
  const owner = identityNames && ownerColumnOf(file, identityNames.cells)
  const rest = { ...file, columns: file.columns.filter((column) => column !== owner?.column) }
  const id = accountIdOf(rest)
  const name = accountNameOf(rest)

  const choices = {
    id,
    ...(name && name.column !== id.column && { name }),
    ...(owner?.isUsable && { identity: owner }),
  }
  return { file, choices, key: id.column, owner }
}

/** A newcomer would have nothing to compare with it. */
function uncomparedIfOfIdentitiesAlone(meaning: NamedMeaning): NamedMeaning {
  if (meaning.ofSources.length > 0) return meaning
  return { ...meaning, isCompared: false, why: 'No source has it.' }
}

function written({ file, choices }: Entry): Attributes {
  const lists = file.columns.flatMap(({ name, separator }) => (separator ? [[name, separator]] : []))
  return {
    ...file.location,
    ...Object.fromEntries(Object.entries(choices).map(([key, { column }]) => [key, column.name])),
    ...(lists.length > 0 && { multi: Object.fromEntries(lists) }),
  }
}

function matchSettings(compared: readonly NamedMeaning[]): Attributes {
  return {
    matchModel: 'learned',
    matchAttributes: compared.map(({ attribute, kind }) => ({ attribute, kind })),
    matchAutoLink: false,
    fusionFormAttributes: compared
      .filter(mayBeEmailed)
      .slice(0, MOST_ON_A_FORM)
      .map(({ attribute }) => attribute),
  }
}

/** What ISC's form gives a new source, where that is not what an absent key means. */
function newSourceSettings(): Attributes {
  const starting = Object.entries(ALL_SETTINGS).filter(([, { initial }]) => initial !== undefined)
  return Object.fromEntries(starting.map(([key, { initial }]) => [key, initial]))
}

function guessesAbout(
  { file: { table, columns }, choices, owner }: Entry,
  meanings: readonly NamedMeaning[],
): Guess[] {
  const file = table.file.shown
  const chosen = Object.entries(choices).map(([role, { column, why }]) => ({
    file,
    column: column.name,
    role,
    why,
  }))

  const others = columns.flatMap((column): Guess[] => {
    const meaning = meanings.find((each) => each.columns.includes(column))
    const guess = { file, column: column.name, why: meaning?.why ?? owner?.why ?? '' }
    if (meaning?.isCompared) return [{ ...guess, role: meaning.kind, attribute: meaning.attribute }]
    return chosen.some((each) => each.column === column.name) ? [] : [{ ...guess, role: 'other' }]
  })
  return [...chosen, ...others]
}
