import { isValidDate } from '../../../values/dates'
import { ValueError } from '../../../values/value-error'
import { datesHelper } from './dates'
import { Helper, type HelperFunction } from './helper'
import { JSON_HELPER, STRING_HELPER, mathHelper } from './javascript'
import { ADDRESS_HELPER, MD5_HELPER, normalizeHelper } from './text'

/** By the variable's name. A few of them behave otherwise in NG 2.2. */
export function helpersFor({ isAs22 }: { isAs22: boolean }): ReadonlyMap<string, Helper> {
  const onFailure = (helper: Helper) => (isAs22 ? givingEmptyText(helper) : helper)

  return new Map([
    ['Normalize', normalizeHelper(isAs22)],
    ['Datefns', onFailure(datesHelper(isAs22))],
    ['AddressParse', onFailure(ADDRESS_HELPER)],
    ['MD5', MD5_HELPER],
    ['JSON', onFailure(JSON_HELPER)],
    ['String', STRING_HELPER],
    ['Math', mathHelper()],
  ])
}

function givingEmptyText({ functions }: Helper): Helper {
  return new Helper(Object.fromEntries([...functions].map(([name, each]) => [name, orEmptyText(each)])))
}

/** A limit that is passed is still an error. */
function orEmptyText(helperFunction: HelperFunction): HelperFunction {
  return {
    ...helperFunction,
    call(args, render) {
      try {
        const result = helperFunction.call(args, render)
        return result === undefined || (result instanceof Date && !isValidDate(result)) ? '' : result
      } catch (error) {
        if (error instanceof ValueError) return ''
        throw error
      }
    },
  }
}
