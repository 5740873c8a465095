// Compiles the templates and filters in a config, so that a bad one is found before any call is made.
import {
  type AccountFilter,
  type AccountTest,
  compileAccountFilter,
  compileAccountTest,
} from '../expression/account-filter'
import { type CompiledText, type Expression, ExpressionSyntaxError } from '../expression/expression'
import { compileText } from '../expression/languages'
import type { Library } from '../expression/library'
import { LIMITS } from '../expression/limits'
import { compileVelocity } from '../expression/velocity/compile'
import { type Dialect, dialectOf } from '../expression/velocity/dialect'
import { errorFromProblems } from '../model/fusion-error'
import { CONNECTOR_ATTRIBUTES } from '../model/schema'
import { didYouMean } from '../values/nearest'
import { meteringRegexes } from '../values/regex-time-limit'
import type { Findings } from './findings'
import type { NormalCard, UniqueCard } from './settings/attributes'
import { ALGORITHMS, type RuleCard } from './settings/matching'
import type { SourceCard } from './settings/sources'
import type { Settings } from './settings/table'

interface Compiled {
  /** What `expression` compiles to. */
  readonly compiled: CompiledText
  /** Its first pattern, which for a normal definition is the only one. */
  readonly template: Expression
  /** Every pattern that the definition may evaluate. What is loaded for it follows from these. */
  readonly expressions: readonly Expression[]
}

export type Definition<Card> = Card & Compiled
export type NormalDefinition = Definition<NormalCard>
export type Rule = RuleCard & { readonly template: Expression | undefined; readonly ignoreCase: boolean }
export type SourceConfig = SourceCard & {
  readonly select: AccountFilter | undefined
  readonly isActive: AccountTest | undefined
  readonly deferLookAlikes: boolean
}

export function compileDefinitions<Card extends NormalCard | UniqueCard>(
  definitions: readonly Card[],
  library: Library,
  findings: Findings,
): Definition<Card>[] {
  return definitions.flatMap((card) => {
    const subject = `The definition of "${card.name}"`
    if (CONNECTOR_ATTRIBUTES.has(card.name)) {
      const message = `${subject} is ignored: only the connector writes that attribute.`
      findings.warnings.push({ key: `${card.at}.name`, message })
      return []
    }

    const key = `${card.at}.expression`
    if (!card.expression) {
      // Without a unique value, such as the id, a person could be stored under the wrong key for good.
      const list = 'digits' in card ? findings.errors : findings.warnings
      list.push({ key, message: `${subject} has no template. Write one, or remove the card.` })
      return []
    }
    const compiled = compileCardText(card.expression, key, card, library, findings)
    if (!compiled) return []
    const asked = 'refresh' in card ? askedByTransform(card, compiled) : undefined
    return [{ ...card, ...asked, compiled, template: compiled.patterns[0], expressions: compiled.patterns }]
  })
}

/** A transform's JSON can hold two of a normal card's settings. */
function askedByTransform(
  { refresh, maxLength }: NormalCard,
  { asksRefresh = false, maxSize }: CompiledText,
) {
  return {
    refresh: refresh || asksRefresh,
    maxLength: maxSize && (maxLength <= 0 || maxSize < maxLength) ? maxSize : maxLength,
  }
}

/** One text of a definition, in the definition's language. Nothing if it has an error. */
export function compileCardText(
  text: string,
  key: string,
  card: NormalCard | UniqueCard,
  library: Library,
  findings: Findings,
): CompiledText | undefined {
  const subject = `The definition of "${card.name}"`
  const isUnique = 'digits' in card
  const site = {
    name: card.name,
    isUnique,
    refreshes: !isUnique && card.refresh,
    hasMaxLength: card.maxLength > 0,
    library,
  }
  const compiled = orProblem(() => compileText(text, card.language, site), key, subject, findings)

  for (const warning of new Set(compiled?.patterns.flatMap(({ warnings }) => warnings)))
    findings.warnings.push({ key, message: `${subject}: ${warning}` })
  if (!compiled) return undefined

  const [first, ...others] = compiled.patterns
  const limited = (pattern: Expression) => withRegexLimit(pattern, key, subject)
  return { ...compiled, patterns: [limited(first), ...others.map(limited)] }
}

/** A pattern that is slow for everyone would take hours, and then leave people without a value. So the command fails. */
function withRegexLimit(expression: Expression, key: string, subject: string): Expression {
  let excessMs = 0
  return {
    ...expression,
    evaluate(scope, now, trace) {
      const [evaluation, ms] = meteringRegexes(() => expression.evaluate(scope, now, trace))
      excessMs += Math.max(0, ms - LIMITS.usualRegexMs)
      if (excessMs <= LIMITS.regexMsInRun) return evaluation

      const message = `${subject} has spent more than ${LIMITS.regexMsInRun / 1000} s in slow regular expressions. Rewrite any with a repeat inside a repeat, such as (a+)+.`
      throw errorFromProblems('bad-config', [{ key, message }])
    },
  }
}

export function compileRule(card: RuleCard, { ngVersion }: Library, findings: Findings): Rule {
  const subject = `The rule on "${card.attribute}"`

  if (!Object.hasOwn(ALGORITHMS, card.algorithm)) {
    const hint = didYouMean(card.algorithm, Object.keys(ALGORITHMS))
    const message = `${subject} is always skipped: "${card.algorithm}" is no algorithm.${hint}`
    findings.warnings.push({ key: `${card.at}.algorithm`, message })
  }
  const ignoreCase = card.ignoreCase ?? ['jaro-winkler', 'dice'].includes(card.algorithm)
  if (card.algorithm !== 'custom') return { ...card, ignoreCase, template: undefined }

  const key = `${card.at}.customVelocityExpression`
  const source = card.customVelocityExpression.trim()
  if (!source)
    findings.warnings.push({
      key,
      message: `${subject} has no template, so a pair that matches without it is reviewed.`,
    })
  const template = source ? compileTemplate(source, dialectOf(ngVersion), key, subject, findings) : undefined
  return { ...card, ignoreCase, template: template && withRegexLimit(template, key, subject) }
}

export function compileSource(card: SourceCard, settings: Settings, findings: Findings): SourceConfig {
  const source = card.accountJmespathFilter
  const key = `${card.at}.accountJmespathFilter`
  const subject = `The JMESPath filter of source "${card.name}"`
  const select = source ? orProblem(() => compileAccountFilter(source), key, subject, findings) : undefined

  const isActive = card.activeWhen
    ? orProblem(
        () => compileAccountTest(card.activeWhen),
        `${card.at}.activeWhen`,
        `The activeWhen of source "${card.name}"`,
        findings,
      )
    : undefined

  let { accountLimit } = card
  if (accountLimit !== undefined && accountLimit <= 0) {
    findings.warnings.push({
      key: `${card.at}.accountLimit`,
      message: `${accountLimit} is read as no limit.`,
    })
    accountLimit = undefined
  }
  const needsToken = card.aggregationMode === 'delayed' && !settings.allowTokenInWorkflow
  return {
    ...card,
    select,
    isActive,
    accountLimit,
    aggregationMode: needsToken ? 'before' : card.aggregationMode,
    aggregationDelay: Math.max(1, card.aggregationDelay),
    deferLookAlikes: settings.deferLookAlikes ?? card.deferredMatching,
  }
}

function compileTemplate(
  source: string,
  dialect: Dialect,
  key: string,
  subject: string,
  findings: Findings,
): Expression | undefined {
  const template = orProblem(() => compileVelocity(source, { dialect }), key, subject, findings)
  for (const warning of template?.warnings ?? [])
    findings.warnings.push({ key, message: `${subject}: ${warning}` })
  return template
}

function orProblem<Result>(
  compile: () => Result,
  key: string,
  subject: string,
  findings: Findings,
): Result | undefined {
  try {
    return compile()
  } catch (error) {
    if (!(error instanceof ExpressionSyntaxError)) throw error
    const sentence = error.message.replace(/(?<![.?])$/, '.')
    findings.errors.push({ key, message: `${subject} is not valid: ${sentence}` })
    return undefined
  }
}
