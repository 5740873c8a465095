// A form says what was so when it was raised. What has come since must not make a person twice.
import { describe, expect, test } from 'vitest'
import { LINK_EXACT, REVIEW, companyWith, named } from '../../support/company'

async function askedAboutJuliana({ config = {}, cards = {}, identities = {} } = {}) {
  const company = await companyWith({
    config: { ...REVIEW, ...config },
    identities: { julian: named('Julian Marsh'), ...identities },
    sources: { HR: { h1: named('Juliana Marsh') } },
    cards,
  })
  await company.aggregate()
  return company
}

async function comes(company, name, fullName) {
  company.identities[name] = named(fullName)
  company.feed()
  await company.aggregate()
}

const formOf = (company) => company.formsAbout('HR/h1').map(({ id }) => id)

describe('an open form', () => {
  test('is replaced when a better candidate appears, and then stays', async () => {
    const company = await askedAboutJuliana()
    await comes(company, 'juliana', 'Juliana Marsh')
    const replaced = formOf(company)
    await company.aggregate()

    expect(company.candidatesFor('HR/h1')).toEqual(['juliana', 'julian'])
    expect([formOf(company), company.tenant.formDefinitions.size]).toEqual([replaced, 1])
  })

  test('is not, for a worse one, or for new rules', async () => {
    const company = await askedAboutJuliana({
      identities: { jules: named('Jules Marsh') },
      config: { fusionMaxCandidatesForForm: 1 },
    })
    const raised = formOf(company)
    await comes(company.configure({ fusionMaxCandidatesForForm: 5 }), 'julius', 'Julius Marsch')

    expect(formOf(company)).toEqual(raised)
  })

  test('is replaced when it shows a name that the account no longer has', async () => {
    const company = await askedAboutJuliana({ config: { maxNewReviewsPerRun: 1 } })
    company.put('HR/h1', named('Julianne Marsh'))
    await company.configure({ maxNewReviewsPerRun: 0 }).aggregate()

    expect(company.formsAbout('HR/h1').map(({ formInput }) => formInput['newidentity.first'])).toEqual([
      'Julianne',
    ])
  })

  test('gives way to a link, if the account is corrected', async () => {
    const company = await askedAboutJuliana({ config: LINK_EXACT })
    company.put('HR/h1', named('Julian Marsh'))
    await company.aggregate()

    expect([company.ownerOf('HR/h1'), formOf(company)]).toEqual(['julian', []])
  })
})

describe('"none of these"', () => {
  test.each(['authoritative', 'orphan'])(
    'is asked once more, about who has come since: %s',
    async (sourceType) => {
      const company = await askedAboutJuliana({ config: LINK_EXACT, cards: { HR: { sourceType } } })
      company.answer('HR/h1')
      await comes(company, 'juliana', 'Juliana Marsh')
      await company.aggregate()
      expect([company.ownerOf('HR/h1'), company.candidatesFor('HR/h1')]).toEqual([undefined, ['juliana']])

      company.answer('HR/h1')
      company.identities.julian.title = 'Dean'
      company.feed()
      await company.aggregate()
      await company.aggregate()
      expect(formOf(company)).toEqual([])
      expect(company.ownerOf('HR/h1')).toBe(sourceType === 'orphan' ? undefined : 'juliana.marsh')
    },
  )

  test('is not asked about those who were there, and fitted worse', async () => {
    const company = await askedAboutJuliana({
      identities: { jules: named('Jules Marsh') },
      config: { fusionMaxCandidatesForForm: 1 },
    })
    company.answer('HR/h1')
    await company.configure({ forceAttributeRefresh: true }).aggregate()

    expect(company.ownerOf('HR/h1')).toBe('juliana.marsh')
  })

  test('is asked about the person whom a corrected row now fits', async () => {
    const company = await askedAboutJuliana({
      identities: { diaz: named('Juliana Diaz') },
      config: { fusionAverageScore: 95 },
    })
    company.answer('HR/h1')
    company.put('HR/h1', named('Juliana Diaz'))
    await company.aggregate()

    expect(company.candidatesFor('HR/h1')).toEqual(['diaz'])
  })

  test('twice makes one person, though nothing is set to wait', async () => {
    const company = await companyWith({
      config: REVIEW,
      identities: { julian: named('Julian Marsh') },
      sources: { HR: { h1: named('Juliana Marsh') }, Students: { s1: named('Juliana Marsh') } },
      cards: { Students: { deferredMatching: false } },
    })
    await company.aggregate()
    company.answer('HR/h1')
    company.answer('Students/s1')
    await company.aggregate()
    await company.aggregate()

    expect(company.names).toEqual(['julian', 'juliana.marsh', 'owner'])
    expect(company.candidatesFor('Students/s1')).toEqual(['juliana.marsh'])
  })
})
