// The model as it is kept among the source's settings. It holds rates, and no value of any person.
import * as z from 'zod'
import { KINDS, type Kind } from '../../model/kinds'
import type { Columns } from './columns'
import type { Column } from './profile'
import { type LevelShares, type Rates, priorShares } from './rates'

const VERSION = 1
const DIGITS = 4

function storedModelSchema() {
  const share = z.number().gt(0).lt(1)
  const shares = z.record(z.string(), z.number().gt(0).max(1))

  return z.object({
    version: z.literal(VERSION),
    fittedAt: z.iso.datetime(),
    /** How many it learned from. */
    accounts: z.number().min(0),
    /** How many there were in all, and how many people a reviewer had decided on. */
    seen: z.object({ accounts: z.number(), decisions: z.number() }).default({ accounts: 0, decisions: 0 }),
    swapped: share,
    belonging: share,
    attributes: z.array(
      z.object({
        attribute: z.string(),
        kind: z.enum(Object.keys(KINDS) as Kind[]),
        /** Empty for an attribute that never agrees. A full name has the rates of its other words here. */
        m: shares,
        given: shares.optional(),
        family: shares.optional(),
        /** Of a given name's further words. A model of the first release has none, and gets the priors. */
        others: shares.optional(),
      }),
    ),
  })
}

export type StoredModel = z.infer<ReturnType<typeof storedModelSchema>>
type StoredAttribute = StoredModel['attributes'][number]

/** A text says what is wrong with it. */
export function readStoredModel(stored: unknown): StoredModel | string {
  const version = z.object({ version: z.number() }).safeParse(stored).data?.version ?? VERSION
  if (version > VERSION) return `is of version ${version}, and this release reads version ${VERSION}`
  return storedModelSchema().safeParse(stored).data ?? 'cannot be read'
}

export function toStoredModel(
  columns: Columns,
  rates: Rates,
  about: Pick<StoredModel, 'fittedAt' | 'accounts' | 'seen'>,
): StoredModel {
  const attributes = columns.attributes.map(({ attribute, kind }) => {
    const entry: StoredAttribute = { attribute, kind, m: {} }
    for (const column of columns.all.filter((each) => each.attribute === attribute)) {
      const levels = Object.entries(rates.m[column.at] ?? {})
      entry[fieldOf(column, kind)] = Object.fromEntries(levels.map(([level, rate]) => [level, rounded(rate)]))
    }
    return entry
  })
  return {
    version: VERSION,
    ...about,
    swapped: rounded(rates.swapped),
    belonging: rounded(rates.belonging),
    attributes,
  }
}

/** Whatever the model does not know gets the priors. */
export function ratesOf({ attributes, swapped, belonging }: StoredModel, columns: Columns): Rates {
  const sharesOf = (column: Column): LevelShares | undefined => {
    const { kind } = columns.attributes.find(({ attribute }) => attribute === column.attribute)!
    const stored = attributes.find((each) => each.attribute === column.attribute && each.kind === kind)?.[
      fieldOf(column, kind)
    ]
    if (stored && Object.keys(stored).length === 0) return undefined

    const priors = Object.entries(priorShares(column))
    return Object.fromEntries(priors.map(([level, prior]) => [level, stored?.[level] ?? prior]))
  }
  return { m: columns.all.map(sharesOf), swapped, belonging }
}

function fieldOf({ part }: Column, kind: Kind): 'm' | 'given' | 'family' | 'others' {
  return !part || (part === 'others' && kind === 'fullName') ? 'm' : part
}

function rounded(rate: number): number {
  return Number(rate.toPrecision(DIGITS))
}
