import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyTransforms, applyTransformsAround } from '../../src/define/transforms'
import { companyWith, keyOf, named } from '../support/company'

const OFF = { normalize: false, trim: false, case: 'same', spaces: false, maxLength: 0 }

test.each([
  ["Đorđe D'Souza-Weiß", { normalize: true }, 'Dorde DSouza-Weiss'],
  ['anne de la tOUR', { case: 'capitalize' }, 'Anne De La TOUR'],
  ['Пётр Ильин', { normalize: true, case: 'lower', spaces: true, maxLength: 7 }, 'pyotril'],
  [' ab cd', { trim: true, maxLength: 3 }, 'ab'],
  ['a😀', { maxLength: 2 }, 'a'],
])('%s with %j is %s', (text, transforms, expected) => {
  expect(applyTransforms(text, { ...OFF, ...transforms })).toBe(expected)
})

test('a unique value meets all its transforms at once, and keeps its counter', () => {
  const transforms = { normalize: true, trim: true, case: 'lower', spaces: true, maxLength: 9 }

  const meetsAll = fc.property(fc.string({ unit: 'grapheme', maxLength: 12 }), (name) => {
    const text = `x${name}`
    expect(applyTransformsAround(`${text}12@ab`, text.length, transforms)).toMatch(
      /^[^\sA-Z'\u0080-\uffff]{1,4}12@ab$/,
    )
  })
  fc.assert(meetsAll, { seed: 1, numRuns: 500 })
})

async function newcomerWith(...normalAttributeDefinitions) {
  const company = await companyWith({
    config: { normalAttributeDefinitions },
    sources: { HR: { h1: named('Wen Liu', { job: 'Chemist' }) } },
  })
  await company.aggregate()
  return company
}

test('a definition sees the ones before it, and the context', async () => {
  const company = await newcomerWith(
    { name: 'short', expression: '$last', case: 'upper' },
    {
      name: 'facts',
      expression:
        '$short $originSource $account.schema.id $accounts.size() $sources.HR[0].job $account._id [$!previous.job$!identity.job]',
    },
  )

  expect(company.person('wen.liu').facts).toBe(`LIU HR h1 1 Chemist ${keyOf('HR/h1')} []`)
})

test('an unresolved reference clears the value, and is reported by definition and account', async () => {
  const company = await newcomerWith({ name: 'job', expression: '$job at $site' })

  expect(company.person('wen.liu').job).toBeUndefined()
  expect(company.logged.join('\n')).toMatch(/"job" gave h1 \[HR\] no value: \$site .* write \$!site/)
})

test('an error keeps the stored value, and the run goes on', async () => {
  const company = await newcomerWith({
    name: 'since',
    expression: '#if($job == "Chemist")2020#else$Datefns.getYear($job)#end',
  })
  company.put('HR/h1', named('Wen Liu', { job: 'Director' }))
  await company.aggregate()

  expect(company.person('wen.liu')).toMatchObject({ job: 'Director', since: '2020' })
  expect(company.logged.join('\n')).toMatch(/error: .*"since".*is not a date/)
  expect(company.logged.join()).not.toContain('Director')
})

test('only a definition with refresh runs for an unchanged person, and it does not feed on itself', async () => {
  const company = await newcomerWith(
    { name: 'job', expression: '$job (temp)', refresh: true },
    { name: 'everyRun', expression: '<$!previous.last>', refresh: true },
    { name: 'onChange', expression: '<$!previous.last>' },
  )
  await company.aggregate()

  expect(company.person('wen.liu')).toMatchObject({
    job: 'Chemist (temp)',
    everyRun: '<Liu>',
    onChange: '<>',
  })
})

test('$identity is there for an identity that has left the scope', async () => {
  const config = {
    normalAttributeDefinitions: [{ name: 'site', expression: '$identity.office', refresh: true }],
  }
  const company = await companyWith({ config, identities: { mara: { office: 'Oslo' } } })
  await company.aggregate()
  await company.configure({ identityScopeQuery: 'name:owner' }).aggregate()

  expect(company.person('mara').site).toBe('Oslo')
})
