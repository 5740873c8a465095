import type { Library } from '../expression/library'
import type { Problem } from '../model/fusion-error'
import { type ComparedCard } from './compared-attributes'
import type { NormalDefinition, Rule, SourceConfig } from './compile'
import type { KeyRule } from './key-cards'
import type { OtherName, StoredNames } from './renamed-keys'
import type { Settings } from './settings/table'
import type { UniqueDefinition } from './unique-definitions'
import type { Version, behaviourOf } from './version'

type Compiled = {
  /** Only the enabled cards. A source's `rank` is its place here. */
  readonly sources: readonly SourceConfig[]
  readonly normalAttributeDefinitions: readonly NormalDefinition[]
  readonly uniqueAttributeDefinitions: readonly UniqueDefinition[]
  readonly matchingConfigs: readonly Rule[]
  /** `linkKeys`, and then `rehireKeys`. */
  readonly keyRules: readonly KeyRule[]
  readonly keepLastMatchValues: boolean
}

/** The settings under one name each, with defaults applied and expressions compiled. */
export type Config = Omit<Settings, keyof Compiled | keyof Version | OtherName | 'deferLookAlikes'> &
  Compiled &
  Version & {
    /** What Match compares, under either model. With none, nobody matches. */
    readonly comparedCards: readonly ComparedCard[]
    /** Their names. */
    readonly comparedAttributes: readonly string[]
    /** A sure match needs no review, under the model in use. */
    readonly linksMatches: boolean
    /** With no scope, an identity that has no Fusion account is a candidate all the same. */
    readonly matchesEveryIdentity: boolean
    readonly behaviour: ReturnType<typeof behaviourOf>
    readonly library: Library
    readonly hasDisabledSources: boolean
    readonly hasDisabledAuthoritativeSource: boolean
    readonly storedNames: StoredNames
    readonly warnings: readonly Problem[]
  }
