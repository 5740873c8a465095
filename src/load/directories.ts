// The sources whose attributes a setting looks up, as `checkAgainst` does. They need not be managed ones.
import type { AttributeReference } from '../config/attribute-reference'
import type { Config } from '../config/config'
import { referencesIn } from '../config/references'
import { namesLike } from '../expression/loose-names'
import { quote } from '../isc/quote'
import type { IscReader } from '../isc/reader'
import type { WireAccountRow, WireIdentity, WireSchema, WireSource } from '../isc/wire'
import { hasValue, valueOf } from '../model/attributes'
import type { Directory, DirectoryEntry } from '../model/directory'
import { type Problem, errorFromProblems } from '../model/fusion-error'
import type { IdentityId } from '../model/ids'
import { IDENTITIES } from '../model/schema'
import { OnDemand, type Progress } from '../model/steps'
import { didYouMean } from '../values/nearest'
import { distinct, groupBy } from '../values/order'
import { correlatedIdentity } from './accounts'
import { loadWireSchema } from './schemas'

type OnProgress = (progress: Progress) => void

/** Checks every name at once. A source's accounts are read only when a plan asks for them. */
export async function resolveDirectories(
  reader: IscReader,
  config: Config,
  all: readonly WireSource[],
): Promise<Map<string, OnDemand<Directory>>> {
  const directories = new Map<string, OnDemand<Directory>>()
  const problems: Problem[] = []

  for (const [name, references] of groupBy(referencesIn(config), ({ source }) => source)) {
    const attributes = distinct(references.map(({ attribute }) => attribute))
    const source = all.find((each) => each.name === name)

    if (name === IDENTITIES) {
      directories.set(name, new OnDemand((progress) => readIdentities(reader, attributes, progress)))
    } else if (source) {
      const schema = await loadWireSchema(reader, source)
      problems.push(...references.flatMap((reference) => ifUnknownAttribute(reference, schema)))
      const columns = distinct(references.flatMap((reference) => columnsFor(reference, schema)))
      directories.set(
        name,
        new OnDemand((progress) => readAccounts(reader, source, schema, columns, progress)),
      )
    } else {
      problems.push(...references.map((reference) => unknownSource(reference, all)))
    }
  }
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
  return directories
}

/** A row is kept only if it has one of these, so a look-up by `id` asks for the attribute that every row has. */
function columnsFor({ attribute, isLoose }: AttributeReference, schema: WireSchema): string[] {
  if (!isLoose) return [attribute]

  const alike = namesLike(
    attribute,
    (schema.attributes ?? []).map(({ name }) => name),
  )
  return alike.length === 0 && attribute === 'id' && schema.identityAttribute
    ? [schema.identityAttribute]
    : alike
}

function unknownSource({ key, subject, source }: AttributeReference, all: readonly WireSource[]): Problem {
  const hint = didYouMean(source, [IDENTITIES, ...all.map(({ name }) => name)])
  return {
    key,
    message: `${subject} looks in "${source}", but no source has that name. Letter case counts.${hint}`,
  }
}

function ifUnknownAttribute(
  { key, subject, source, attribute, isLoose }: AttributeReference,
  schema: WireSchema,
): Problem[] {
  const known = (schema.attributes ?? []).map(({ name }) => name)
  if (isLoose || known.includes(attribute)) return []

  const hint = didYouMean(attribute, known)
  return [
    {
      key,
      message: `${subject} looks in "${attribute}", but the accounts of "${source}" have no such attribute.${hint}`,
    },
  ]
}

/** Machine accounts too: a service account's name is as taken as a person's. */
async function readAccounts(
  reader: IscReader,
  { id, name }: WireSource,
  { identityAttribute, displayAttribute }: WireSchema,
  attributes: readonly string[],
  progress: OnProgress,
): Promise<Directory> {
  // Some connectors give these two only as the account's id and name.
  const valueIn = (row: WireAccountRow, attribute: string) =>
    valueOf(row.attributes ?? {}, attribute) ??
    (attribute === identityAttribute ? row.nativeIdentity : undefined) ??
    (attribute === displayAttribute ? row.name : undefined)

  const entryOf = (row: WireAccountRow): DirectoryEntry => ({
    id: row.nativeIdentity?.trim() || row.id,
    identityId: correlatedIdentity(row),
    attributes: Object.fromEntries(attributes.map((attribute) => [attribute, valueIn(row, attribute)])),
  })

  const entries = await reader.accounts(`sourceId eq ${quote(id)}`, {
    what: `the accounts of "${name}"`,
    keep: (page) => page.map(entryOf).filter(isFilled),
    onProgress: (done, total) => progress({ task: `Looking through ${name}`, done, total }),
  })
  return { name, sourceId: id, attributes, entries }
}

/** Those out of scope too. */
async function readIdentities(
  reader: IscReader,
  attributes: readonly string[],
  progress: OnProgress,
): Promise<Directory> {
  const entryOf = (row: WireIdentity): DirectoryEntry => ({
    id: row.name ?? row.id,
    identityId: row.id as IdentityId,
    attributes: Object.fromEntries(
      attributes.map((attribute) => {
        const value = valueOf(row.attributes ?? {}, attribute)
        return [attribute, attribute === 'name' ? [row.name, value] : value]
      }),
    ),
  })

  const entries = await reader.searchIdentities('*', {
    what: 'the identities',
    keep: (page) => page.map(entryOf).filter(isFilled),
    onProgress: (done, total) => progress({ task: 'Looking through the identities', done, total }),
  })
  return { name: IDENTITIES, sourceId: undefined, attributes, entries }
}

function isFilled({ attributes }: DirectoryEntry): boolean {
  return hasValue(Object.values(attributes))
}
