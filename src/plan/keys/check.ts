// An employee number can be given to someone else, so a key alone links nobody whose names speak against it.
import type { Config } from '../../config/config'
import { keyReferencesIn } from '../../config/references'
import { essenceOf } from '../../match/exactness'
import { textsIn, valueOf } from '../../model/attributes'
import type { Evidence } from '../../model/comparison'
import { distinct } from '../../values/order'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { type Via, keyReader } from './key-values'

/** Why the draft and the candidate may be two people. A value that either lacks is no reason. */
export function doubtAbout(
  planning: Planning,
  draft: Person,
  candidate: Candidate,
  via?: Via,
): string | undefined {
  const { config, likeness } = planning
  // Had it stayed linked, no rule would have been asked.
  if (via?.kind === 'returned')
    return likeness.haveUnlikeGivenNames(draft.values, candidate.person.values)
      ? 'the given names differ'
      : undefined

  const { isPlaceholder } = planning.recipe
  const compared = candidate.evidence.filter(({ value, candidateValue }) =>
    [value, candidateValue].every((text) => text !== undefined && !isPlaceholder(text)),
  )

  const broken = compared.find((each) => !each.passes && isMandatory(config, each))
  if (broken) return `the mandatory rule on "${broken.attribute}" fails`
  if (hasAnotherGivenName(planning, draft, candidate)) return 'the given names differ'

  const isOnKey = keyTest(planning, draft)
  const others = compared.filter((each) => !isOnKey(each))
  if (others.length === 0 || others.some(({ passes }) => passes)) return undefined
  return `nothing else agrees (${distinct(others.map(({ attribute }) => attribute)).join(', ')})`
}

function isMandatory({ matchingConfigs }: Config, { attribute, algorithm }: Evidence): boolean {
  return matchingConfigs.some(
    (rule) => rule.mandatory && rule.attribute === attribute && rule.algorithm === algorithm,
  )
}

/** Under the learned model. It names only its first guard, which may hide the one on given names. */
function hasAnotherGivenName({ likeness }: Planning, draft: Person, { guard, person }: Candidate): boolean {
  if (guard === 'one-attribute') return likeness.haveUnlikeGivenNames(draft.values, person.values)
  return guard === 'given-names' || guard === 'similar-given-names'
}

/** Map or a definition may have given the key another name, so its value tells too. */
function keyTest(planning: Planning, { accounts }: Person): (evidence: Evidence) => boolean {
  const { keyRules } = planning.config
  const references = keyReferencesIn(planning.config)
  const names = new Set<string>()
  const keys = new Set<string>()

  for (const account of accounts) {
    const { attributes } = account
    for (const { attribute } of references.filter(({ source }) => source === account.source.name)) {
      names.add(attribute)
      for (const text of textsIn(valueOf(attributes, attribute))) keys.add(essenceOf(text))
    }
    for (const rule of keyRules.filter(({ definition }) => definition))
      for (const key of keyReader(planning, rule)(account)) keys.add(essenceOf(key))
  }
  return ({ attribute, value = '' }) => names.has(attribute) || keys.has(essenceOf(value))
}
