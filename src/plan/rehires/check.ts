// An employee number can be given to someone else, so a key alone links nobody whom the rules speak against.
import type { Config } from '../../config/config'
import { essenceOf } from '../../match/exactness'
import type { ManagedAccount } from '../../model/accounts'
import { textsIn, valueOf } from '../../model/attributes'
import type { Comparison, Evidence } from '../../model/comparison'
import { distinct } from '../../values/order'

/** Why the pair may be two people. Nothing if the check holds. */
export function doubtAbout(
  config: Config,
  account: ManagedAccount,
  { evidence, comment }: Comparison,
): string | undefined {
  const broken = evidence.find((each) => !each.passes && isMandatory(config, each))
  if (broken) return `the mandatory rule on "${broken.attribute}" fails`
  if (comment) return 'a guard of the learned model holds'

  const isOnKey = keyTest(config, account)
  const others = evidence.filter((each) => wasCompared(each) && !isOnKey(each))
  if (others.length === 0 || others.some(({ passes }) => passes)) return undefined
  return `nothing else agrees (${distinct(others.map(({ attribute }) => attribute)).join(', ')})`
}

function isMandatory({ matchingConfigs }: Config, { attribute, algorithm }: Evidence): boolean {
  return matchingConfigs.some(
    (rule) => rule.mandatory && rule.attribute === attribute && rule.algorithm === algorithm,
  )
}

/** A rule that is skipped for missing its threshold has no score, and still speaks against the pair. */
function wasCompared({ score, value, candidateValue }: Evidence): boolean {
  return score !== undefined || (value !== undefined && candidateValue !== undefined)
}

/** Map or a definition may have given the key another name, so its value tells too. */
function keyTest({ rehireKeys }: Config, account: ManagedAccount): (evidence: Evidence) => boolean {
  const names = rehireKeys
    .flatMap(({ own, searched }) => [own, ...searched])
    .filter(({ source }) => source === account.source.name)
    .map(({ attribute }) => attribute)
  const { attributes } = account
  const keys = names.flatMap((name) => textsIn(valueOf(attributes, name))).map(essenceOf)

  return ({ attribute, value }) =>
    names.includes(attribute) || (value !== undefined && keys.includes(essenceOf(value)))
}
