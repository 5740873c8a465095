// The values that a review form shows, under the input keys that stored forms have.
import type { SourceCard } from '../config/settings/sources'
import type { Identity } from '../model/accounts'
import { type Attributes, textIn, textOf, valueOf } from '../model/attributes'
import { type Comparison, type Evidence, methodOf } from '../model/comparison'
import type { IdentityId } from '../model/ids'
import { distinct } from '../values/order'
import { remembering } from '../values/remember'
import { lowerFirst, shorten } from '../values/text'
import { layoutOf } from '../values/written-date'
import type { AccountOnForm } from './form-name'
import type { TextKey } from './texts/en'
import { ENGLISH, type Texts, say } from './texts/texts'

/** Keeps a form of 15 candidates well inside ISC's 400 KB. */
const LONGEST_VALUE = 250

export type Doubt = 'whyClose' | 'whySeveral' | 'whyConflict' | 'whyAlways'
export type Kinship = 'mayBeTwin' | 'mayBeParent' | 'mayBeRelative'

export interface ShownAttribute {
  readonly name: string
  /** Without one, the name is made into words. */
  readonly label?: TextKey
  /** When all but the last four characters are hidden. */
  readonly hides?: 'always' | 'long numbers' | 'never'
}

export interface FormCandidate extends Comparison {
  readonly kinship?: Kinship
  readonly identityId: IdentityId
  readonly identity: Identity | undefined
  readonly values: Attributes
}

export interface FormSubject {
  readonly account: AccountOnForm
  readonly sourceType: SourceCard['sourceType']
  /** The account after Map and Define. */
  readonly values: Attributes
  readonly candidates: readonly FormCandidate[]
  readonly shownAttributes: readonly ShownAttribute[]
  /** The newcomer, as a person. */
  readonly name?: string
  readonly doubt?: Doubt
  readonly disablesIfNew?: boolean
  /** When the first form was raised, if this one takes an expired one's place. */
  readonly askedSince?: number
  /** Whom a reviewer has turned down on an earlier form, which this one replaces. */
  readonly ruledOut?: readonly IdentityId[]
}

/** One read-only line of a form. */
export interface Line {
  readonly key: string
  readonly label: string
  readonly value: string
  readonly helpText?: string
}

/** The same in every language: nobody sees the inputs. */
export function formInput(subject: FormSubject): Record<string, string> {
  const { account, candidates, sourceType, ruledOut = [] } = subject
  const lines = [
    ...valueLines('newidentity', subject.values, subject),
    ...candidates.flatMap((each) => [
      ...valueLines(each.identityId, each.values, subject),
      ...scoreLines(each, ENGLISH),
    ]),
  ]

  // Each form has keys of its own. V8 takes an object with no prototype for a table, and makes no class for it.
  const input = Object.create(null) as Record<string, string>
  for (const { key, value } of lines) input[key] = value
  if (subject.askedSince) input.askedSince = new Date(subject.askedSince).toISOString()
  if (ruledOut.length > 0) input.ruledOut = ruledOut.join(',')

  return Object.assign(input, {
    account: account.key,
    name: account.name ?? account.nativeId,
    source: account.source.name,
    sourceType,
    candidates: candidates.map(({ identityId }) => identityId).join(','),
    // Stored forms have this input. The answer is the element of the same name.
    newIdentity: 'false',
  })
}

export function valueLines(
  owner: string,
  values: Attributes,
  { shownAttributes }: Pick<FormSubject, 'shownAttributes'>,
  texts = ENGLISH,
): Line[] {
  return withDistinctKeys(
    shownAttributes.map((shown) => ({
      key: `${owner}.${asKey(shown.name)}`,
      label: labelFor(shown, texts),
      value: shorten(partlyHidden(textOf(valueOf(values, shown.name), ', '), shown), LONGEST_VALUE),
    })),
  )
}

export function labelFor({ name, label }: ShownAttribute, texts: Texts): string {
  return label ? texts[label] : inWords(name)
}

const inWords = remembering((name) => {
  const words = name
    .replace(
      /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
      (_, end: string, start: string) => `${end} ${start.toLowerCase()}`,
    )
    .replace(/[_.\s-]+/g, ' ')
    .trim()
  return words.charAt(0).toUpperCase() + words.slice(1)
})

const asKey = remembering(lowerFirst)

function partlyHidden(text: string, { hides }: ShownAttribute): string {
  const isLongNumber = () => text.replace(/\D/g, '').length >= 6 && !layoutOf(text)
  const isHidden = text.length > 4 && (hides === 'always' || (hides === 'long numbers' && isLongNumber()))
  return isHidden ? `••••${text.slice(-4)}` : text
}

export function scoreLines(
  candidate: FormCandidate,
  texts: Texts,
  shown: readonly ShownAttribute[] = [],
): Line[] {
  const { identityId, evidence, score, threshold, comment } = candidate
  const ruleLines = evidence.map((rule) => ({
    key: `${identityId}.${asKey(rule.attribute)}.${rule.algorithm}.score`,
    label: labelFor(shown.find(({ name }) => name === rule.attribute) ?? { name: rule.attribute }, texts),
    value: describeScore(rule, texts),
    helpText: rule.algorithm,
  }))
  const combined = {
    key: `${identityId}.combined score.${methodOf(candidate)}.score`,
    label: texts.combinedScore,
    value: say(texts, 'totalScore', { score, threshold }),
    helpText: comment ?? methodOf(candidate),
  }
  return withDistinctKeys([...ruleLines, combined])
}

/** The model's comment is in English, whatever the language. */
export function describeWeight({ weight = 0, comment = '' }: Evidence, texts: Texts): string {
  return weight === 0 ? comment : say(texts, weight > 0 ? 'evidenceFor' : 'evidenceAgainst', { comment })
}

function describeScore(evidence: Evidence, texts: Texts): string {
  if (evidence.weight !== undefined) return describeWeight(evidence, texts)

  const { score, lowScore, weightedScore, threshold } = evidence
  return score === undefined
    ? say(texts, lowScore === undefined ? 'skippedAsMissing' : 'skippedAsTooLow')
    : say(texts, 'ruleScore', { value: score, score: weightedScore, threshold })
}

function withDistinctKeys(lines: Line[]): Line[] {
  const seen = new Set<string>()
  return lines.filter(({ key }) => !seen.has(key) && seen.add(key))
}

/**
 * How the form's list names the candidates. ISC compares a choice by its label, so labels must differ:
 * namesakes are listed by identity name instead.
 */
export function candidateLabels(candidates: readonly FormCandidate[]): { field: string; labels: string[] } {
  const names = candidates.map(({ identity, identityId }) => identity?.name ?? identityId)
  const displayNames = candidates.map(
    ({ identity, values }, at) =>
      textIn(identity?.attributes ?? {}, 'displayName') ?? textIn(values, 'displayName') ?? names[at] ?? '',
  )

  return distinct(displayNames).length === candidates.length
    ? { field: 'attributes.displayName', labels: displayNames }
    : { field: 'name', labels: names }
}
