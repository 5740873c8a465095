import { expect, test } from 'vitest'
import { Tenant } from '../../src/sandbox/tenant'
import { resolveAccount, resolveRef } from '../../src/workspace/ref'
import { opened, refusalOf } from '../support/opening'

const known = () => ({
  workspace: opened({ 'hr.csv': 'no,first,last\nE100,Mara,Jensen\nou/7,Wen,Liu\n' }),
  state: { tenant: new Tenant() },
})

test('a REF is split at its first slash, and an identity is found in any case', () => {
  expect(resolveRef('HR/ou/7', known())).toMatchObject({ kind: 'account', source: 'HR', accountId: 'ou/7' })
  expect(resolveRef('@MARA', known())).toEqual({ kind: 'identity', name: 'mara' })
})

test.each([
  ['HR/E10', 'Did you mean "HR/E100"?'],
  ['hr/E100', 'Did you mean "HR"?'],
  ['Payroll/E100', 'The sources are HR.'],
  ['@marra', 'Did you mean "@mara"?'],
  ['E100', 'Did you mean "HR/E100"?'],
  ['theo', 'Did you mean "@theo"?'],
])('%s is refused with the nearest', (typed, hint) => {
  expect(refusalOf(() => resolveRef(typed, known())).message).toContain(hint)
})

test('an identity is refused where an account is needed', () => {
  expect(refusalOf(() => resolveAccount('@mara', known())).message).toContain('Name an account')
})
