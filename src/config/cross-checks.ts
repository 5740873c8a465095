// Faults that show only when settings are read together.
import { STANDARD_ATTRIBUTES } from '../model/schema'
import { didYouMean } from '../values/nearest'
import type { Rule } from './compile'
import type { Config } from './config'
import type { Findings } from './findings'
import { checkJoinCards } from './join-cards'
import { ALGORITHMS } from './settings/matching'

export const ORIGIN_SOURCE_TOKEN = '$originSource'

const LONGEST_FORM_DAYS = 30

export function crossCheck(config: Config, findings: Findings): void {
  checkSources(config, findings)
  checkReverseCorrelation(config, findings)
  checkMaps(config, findings)
  checkDefinitions(config, findings)
  checkRules(config, findings)
  checkLinking(config, findings)
  checkJoinCards(config.keepTogether, findings)

  if (config.fusionFormExpirationDays > LONGEST_FORM_DAYS) {
    const message = `ISC may refuse a form that lasts over ${LONGEST_FORM_DAYS} days. Its account would then wait, with nobody asked.`
    findings.warnings.push({ key: 'fusionFormExpirationDays', message })
  }
}

/** The cards whose name an earlier card has. */
function repeats<Card>(cards: readonly Card[], nameOf: (card: Card) => string): Card[] {
  const names = cards.map(nameOf)
  return cards.filter((card, at) => nameOf(card) !== '' && names.indexOf(nameOf(card)) < at)
}

function checkSources({ sources, cloudDisplayName }: Config, { errors, warnings }: Findings): void {
  if (sources.length === 0) warnings.push({ key: 'sources', message: 'No managed source is enabled.' })

  for (const { at, name } of repeats(sources, (source) => source.name)) {
    errors.push({ key: `${at}.name`, message: `Source "${name}" is listed twice. Remove one of its cards.` })
  }
  for (const { at, name } of sources.filter((source) => source.name && source.name === cloudDisplayName)) {
    errors.push({
      key: `${at}.name`,
      message: `"${name}" is this Fusion source, which cannot manage itself.`,
    })
  }
}

function checkReverseCorrelation(config: Config, { errors }: Findings): void {
  const otherUses = [
    ...STANDARD_ATTRIBUTES.map(({ name }) => ({ name, use: 'the standard attribute' })),
    ...config.attributeMaps.map((card) => ({ name: card.newAttribute, use: 'the attribute map' })),
    ...config.normalAttributeDefinitions.map(({ name }) => ({ name, use: 'the normal definition' })),
    ...config.uniqueAttributeDefinitions.map(({ name }) => ({ name, use: 'the unique definition' })),
  ]

  const reversed = config.sources.filter(({ correlationMode }) => correlationMode === 'reverse')
  for (const { at, correlationAttribute } of repeats(reversed, (card) =>
    card.correlationAttribute.toLowerCase(),
  )) {
    const message =
      `Another source uses "${correlationAttribute}" too. If a native id occurred in both, ISC would give one ` +
      "person the other's account. Give each source an attribute of its own."
    errors.push({ key: `${at}.correlationAttribute`, message })
  }

  for (const card of reversed) {
    for (const field of ['correlationAttribute', 'correlationDisplayName'] as const) {
      const message = `Source "${card.name}" uses reverse correlation, which needs this setting.`
      if (!card[field]) errors.push({ key: `${card.at}.${field}`, message })
    }

    const attribute = card.correlationAttribute
    const clash = otherUses.find(({ name }) => attribute && name.toLowerCase() === attribute.toLowerCase())
    if (clash) {
      const message = `"${attribute}" is also the name of ${clash.use} "${clash.name}". Choose an unused name.`
      errors.push({ key: `${card.at}.correlationAttribute`, message })
    }
  }
}

/** Rules that can match nobody would make every known person again. */
function checkRules({ matchModel, matchingConfigs }: Config, { errors }: Findings): void {
  if (matchModel !== 'weighted') return

  const isUnknown = ({ algorithm }: Rule) => !Object.hasOwn(ALGORITHMS, algorithm)
  const canScore = (rule: Rule) =>
    rule.algorithm === 'custom' ? rule.customVelocityExpression.trim() !== '' : !isUnknown(rule)
  const fatal = matchingConfigs.some(canScore)
    ? matchingConfigs.filter((rule) => rule.mandatory && isUnknown(rule))
    : matchingConfigs

  for (const rule of fatal) {
    const [field, fault] = isUnknown(rule)
      ? [
          'algorithm',
          `"${rule.algorithm}" is no algorithm.${didYouMean(rule.algorithm, Object.keys(ALGORITHMS))}`,
        ]
      : ['customVelocityExpression', 'It has no template.']
    const message = `The rule on "${rule.attribute}" cannot score, so nobody would match. ${fault}`
    errors.push({ key: `${rule.at}.${field}`, message })
  }
}

function checkLinking(config: Config, { errors, warnings }: Findings): void {
  const { fusionAutoMergeScore: linkScore, fusionAverageScore: threshold, storedNames } = config
  const isLearned = config.matchModel === 'learned'

  if (isLearned && linkScore !== undefined) {
    const message =
      'It has no effect under the learned model, which links by matchAutoLink and matchLinkProbability.'
    warnings.push({ key: 'fusionAutoMergeScore', message })
  } else if (config.fusionMergingExactMatch && linkScore !== undefined && linkScore <= threshold) {
    const message =
      `It is ${linkScore}, and must be above ${storedNames.fusionAverageScore}, which is ${threshold}. ` +
      'Raise it, or leave it empty to link exact matches only.'
    errors.push({ key: 'fusionAutoMergeScore', message })
  }
  if (!config.fusionEnableManualReview && !config.linksMatches && config.comparedAttributes.length > 0) {
    const linking = isLearned ? 'matchAutoLink' : storedNames.fusionMergingExactMatch
    const message = `It is off, and so is ${linking}, so every match is withheld. To match nobody, remove the rules.`
    warnings.push({ key: 'fusionEnableManualReview', message })
  }
}

function checkMaps({ attributeMaps, sources }: Config, { warnings }: Findings): void {
  for (const { at, newAttribute } of repeats(attributeMaps, (card) => card.newAttribute)) {
    warnings.push({
      key: at,
      message: `This card is ignored: an earlier one already maps "${newAttribute}".`,
    })
  }

  const known = [...sources.map(({ name }) => name), ORIGIN_SOURCE_TOKEN]
  for (const { at, attributeMerge, source, newAttribute } of attributeMaps) {
    if (attributeMerge !== 'source' || !source || known.includes(source)) continue
    const message = `"${source}" is no enabled source, so "${newAttribute}" stays empty.${didYouMean(source, known)}`
    warnings.push({ key: `${at}.source`, message })
  }
}

function checkDefinitions(config: Config, { errors, warnings }: Findings): void {
  const { normalAttributeDefinitions, uniqueAttributeDefinitions, attributeMaps } = config

  for (const { at, name } of repeats(uniqueAttributeDefinitions, (card) => card.name)) {
    errors.push({ key: `${at}.name`, message: `"${name}" has two unique definitions. Remove one.` })
  }
  for (const { at, name, useIncrementalCounter, expressions } of uniqueAttributeDefinitions) {
    if (!useIncrementalCounter || expressions.some(({ reads }) => reads.has('counter'))) continue
    const message = `"${name}" is numbered in sequence but never prints $counter, so a taken value gets no second try.`
    warnings.push({ key: `${at}.expression`, message })
  }

  for (const { at, attribute } of config.comparedCards) {
    if (!uniqueAttributeDefinitions.some(({ name }) => name === attribute)) continue
    const message = `"${attribute}" is issued after Match, so this rule sees only what a newcomer's own account has under that name.`
    warnings.push({ key: `${at}.attribute`, message })
  }

  const targets = [
    ...attributeMaps.map(({ at, newAttribute }) => ({ at, name: newAttribute })),
    ...normalAttributeDefinitions,
    ...uniqueAttributeDefinitions,
  ]
  for (const { at } of targets.filter(({ name }) => name === '__proto__')) {
    errors.push({ key: at, message: 'An attribute cannot be named __proto__.' })
  }
}
