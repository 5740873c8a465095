// The rules that SailPoint installs in every tenant. Any other is BeanShell, which runs only there.
import { IDENTITIES } from '../../../model/schema'
import { didYouMean } from '../../../values/nearest'
import { DIGITS, LETTERS } from '../../../values/random'
import { fail } from '../../../values/value-error'
import { wholeNumber } from '../../../values/whole-number'
import { MANAGER } from '../../expression'
import { refuse } from '../compilation'
import { type Value, attributeOfIdentity, orNull } from '../run'
import { type Settings, yesOrNo } from '../settings'
import { type OperationTable, onInput } from './operation'
import { drawing } from './random'

export const UTILITY_RULE = 'Cloud Services Deployment Utility'
export const UNIQUE_RULES = ['Create Unique Account ID', 'Create Unique LDAP Attribute']

const SPECIAL_CHARACTERS = '!@#$%&*()+<>?'

export const UTILITY_OPERATIONS: OperationTable = {
  getEndOfString: {
    takes: 'numChars',
    gives: 'The last characters. Null if the input is shorter',
    example: ['E0012345', { numChars: 4 }],
    build(settings) {
      const count = settings.setting('numChars', wholeNumber(0))
      return onInput(settings, (text, run) => {
        const start = text.length - count(run)
        return start < 0 ? null : text.slice(start)
      })
    },
  },
  generateRandomString: {
    takes: 'length, [includeNumbers], [includeSpecialChars]',
    gives: `Random letters, and if asked digits and \`${SPECIAL_CHARACTERS}\``,
    build(settings) {
      const hasDigits = settings.setting('includeNumbers', yesOrNo, 'false')
      const hasSpecials = settings.setting('includeSpecialChars', yesOrNo, 'false')
      return drawing(
        settings,
        (run) => LETTERS + (hasDigits(run) ? DIGITS : '') + (hasSpecials(run) ? SPECIAL_CHARACTERS : ''),
      )
    },
  },
  getReferenceIdentityAttribute: {
    takes: 'uid, attributeName',
    gives: "From the identity in scope with that uid. The uid `manager` is the person's manager",
    build(settings) {
      const { facts } = settings.compilation
      const attribute = settings.setting('attributeName', String)
      facts.changesBy = "another identity's attribute"

      if (settings.raw('uid') === 'manager') {
        facts.reads.add(MANAGER)
        return (run) => {
          const { identity, others } = run.subject
          const manager = identity && others.managerOf(identity)
          return manager ? attributeOfIdentity(manager, attribute(run)) : null
        }
      }

      const uid = settings.value('uid')
      facts.lookups.push({ entity: IDENTITIES, attributes: ['uid'] })
      return (run) => {
        const [found, rival] = run.subject.others.find(IDENTITIES, 'uid', uid(run) ?? '')
        return rival ? fail('several identities have that uid') : orNull(found?.valueOf(attribute(run)))
      }
    },
  },
}

export function compileRule(settings: Settings): Value {
  const name = settings.fixed('name')
  if (UNIQUE_RULES.includes(name)) refuseGenerator(`the rule "${name}"`, settings)
  if (name !== UTILITY_RULE) {
    const hint = didYouMean(name, [UTILITY_RULE, ...UNIQUE_RULES])
    const problem = `the rule "${name}" is not supported: BeanShell runs only inside ISC. Write its logic as a static transform, or as a formatter.`
    refuse(problem + hint, settings.at('name'))
  }

  const operation = settings.fixed('operation')
  const known = new Map(Object.entries(UTILITY_OPERATIONS))
  const problem = `the operation "${operation}" is not supported. Of this rule, use ${[...known.keys()].join(', ')}`
  return (known.get(operation) ?? refuse(problem, settings.at('operation'))).build(settings)
}

export function refuseGenerator(what: string, { compilation }: Settings): never {
  return refuse(
    `${what} is supported only as the whole of a unique definition. Move it there, and change letter case by that definition's settings`,
    compilation,
  )
}
