import { expect, test } from 'vitest'
import { en } from '../../src/review/texts/en'
import { TABLES, textsFor } from '../../src/review/texts/texts'
import { identityIdFor } from '../../src/sandbox/tenant'
import { LANGUAGES, languageCalled } from '../../src/values/language'
import { REVIEW, companyWith, keyOf, named } from '../support/company'
import { governBy, reviewEmails, textOfHtml } from '../support/mail'

const NAME = `Fusion Review - h1 [HR] (${keyOf('HR/h1')})`

/** The owner names no language. The other reviewers have the given attributes. */
async function reviewedBy(reviewers, config = {}) {
  const withEmail = Object.entries(reviewers).map(([name, attributes]) => [
    name,
    { email: `${name}@example.com`, ...attributes },
  ])
  const company = await companyWith({
    config: { ...REVIEW, enableLocalization: true, ...config },
    identities: { mara: named('Mara Jensen'), lou: { locale: 'it' }, ...Object.fromEntries(withEmail) },
    sources: { HR: { h1: named('Mara Jenssen') } },
  })
  governBy(company, Object.keys(reviewers))
  await company.aggregate()
  return company
}

function formOf(company, reviewer) {
  const instances = company
    .formsAbout('HR/h1')
    .filter(({ recipients }) => recipients[0].id === identityIdFor(reviewer))
  expect(instances).toHaveLength(1)
  return { instance: instances[0], ...company.tenant.formDefinitions.get(instances[0].formDefinitionId) }
}

const emailTo = (company, name) =>
  reviewEmails(company).find(({ recipients }) => recipients[0].startsWith(name))

const namesIn = (table) =>
  Object.fromEntries(Object.entries(table).map(([key, text]) => [key, new Set(text.match(/\{\w+\}/g))]))

test.each(Object.keys(LANGUAGES))('the table for %s has every text, with the same {names}', (language) => {
  expect(namesIn(TABLES[language])).toEqual(namesIn(en))
})

test('a text that a table lacks is given in English', ({ onTestFinished }) => {
  const { openForm } = TABLES.fr
  onTestFinished(() => void (TABLES.fr.openForm = openForm))
  delete TABLES.fr.openForm

  expect(textsFor('fr')).toMatchObject({ openForm: 'Open Review Form', newIdentity: 'Nouvelle identité' })
})

test('a language is known by its codes and names', () => {
  const written = [
    'fr-CA',
    ' FR_fr',
    'fra',
    'French (Canada)',
    'Français',
    'zh-Hant',
    '日本語',
    'nl-DE',
    'frisian',
  ]

  expect(written.map(languageCalled)).toEqual([
    'fr',
    'fr',
    'fr',
    'fr',
    'fr',
    'zh',
    'ja',
    undefined,
    undefined,
  ])
})

test('the first attribute with a value decides, and an unknown language means the default', async () => {
  const company = await reviewedBy(
    {
      rita: { tongue: 'fr-CA', locale: 'es' },
      sam: { language: 'nl', locale: 'es' },
      tom: { locale: 'French' },
    },
    { identityLanguageAttribute: 'tongue', defaultLanguage: 'German' },
  )

  expect(['owner', 'rita', 'sam', 'tom'].map((reviewer) => formOf(company, reviewer).name)).toEqual(
    ['de', 'fr', 'de', 'fr'].map((language) => `${NAME} [${language}]`),
  )
  expect(company.tenant.formDefinitions.size).toBe(2)
})

test('the form and the email are translated, but not the inputs or the subject', async () => {
  const company = await reviewedBy({ rita: { locale: 'fr' }, samir: { locale: 'ar' } })
  const french = company.writes.find(({ body }) => body?.name === `${NAME} [fr]`).body

  expect(JSON.stringify(french.formElements)).toContain('Valeur : 97 | Score : 48.5 [80]')
  expect(formOf(company, 'rita').instance.formInput).toEqual(formOf(company, 'owner').instance.formInput)
  expect(emailTo(company, 'rita').subject).toBe('Identity Fusion Review Required: h1 [HR]')
  expect(textOfHtml(emailTo(company, 'rita').body)).toContain(
    'Le compte h1 (Mara Jenssen) appartient-il à la personne',
  )
  expect(emailTo(company, 'rita').body).not.toContain('dir=')
  expect(emailTo(company, 'samir').body).toMatch(/lang="ar"[^]*dir="rtl"[^]*<bdi>\d{4}-\d\d-\d\d<\/bdi>/)
})

test('with localization off, everyone shares one form in English', async () => {
  const company = await reviewedBy({ rita: { locale: 'fr' } }, { enableLocalization: false })

  expect([formOf(company, 'owner').name, formOf(company, 'rita').name]).toEqual([NAME, NAME])
})

test('a reviewer who joins late gets a form in their language, for the time that is left', async () => {
  const company = await reviewedBy({})
  company.tenant.formDefinitions.get(formOf(company, 'owner').id).modified = new Date(
    Date.now() - 3 * 86_400_000,
  ).toISOString()
  governBy(company, ['lou'])
  await company.aggregate()

  const { name, instance } = formOf(company, 'lou')
  expect([name, instance.formInput.candidates]).toEqual([`${NAME} [it]`, identityIdFor('mara')])
  expect((Date.parse(instance.expire) - Date.now()) / 86_400_000).toBeCloseTo(4)
})

test('whatever the setting, forms in several languages are one review, which one answer settles', async () => {
  const company = await reviewedBy({ rita: { locale: 'fr' } })
  await company.configure({ enableLocalization: false }).aggregate()
  expect(company.formsAbout('HR/h1')).toHaveLength(2)

  company.answer('HR/h1', 'mara')
  await company.aggregate()
  await company.aggregate()
  expect([company.ownerOf('HR/h1'), company.tenant.formDefinitions.size]).toEqual(['mara', 0])
})

test('a translated form that reached nobody is still ours, and serves in the next run', async () => {
  const company = await reviewedBy({})
  const { id } = formOf(company, 'owner')
  company.tenant.formInstances.clear()
  await company.aggregate()

  expect([...company.tenant.formDefinitions.keys()]).toEqual([id])
  expect(formOf(company, 'owner').id).toBe(id)
})

test('a reviewer who has two languages open costs nobody their form', async () => {
  const company = await reviewedBy({ rita: { locale: 'fr' } })
  const { instance } = formOf(company, 'rita')
  const { recipients } = formOf(company, 'owner').instance
  company.tenant.formInstances.set('extra', { ...instance, id: 'extra', recipients })
  company.calls.length = 0
  await company.aggregate()

  expect(company.writes.filter(({ path }) => path.startsWith('/form'))).toEqual([])
})

test('a form of NG 2.2, which holds no values or scores, is passed on to a new reviewer and applied', async () => {
  const company = await reviewedBy({}, { defaultLanguage: 'it' })
  const { instance } = formOf(company, 'owner')
  const kept = Object.entries(instance.formInput).filter(([key]) =>
    ['account', 'name', 'source', 'sourceType', 'candidates', 'newIdentity', 'identityId'].includes(key),
  )
  instance.formInput = {
    ...Object.fromEntries(kept),
    accountHtml: '<b>h1</b>',
    candidatesHtml: '<i>Mara</i>',
  }
  governBy(company, ['lou'])
  await company.aggregate()
  expect(formOf(company, 'lou').instance.formInput).toEqual(instance.formInput)

  company.answer('HR/h1', 'mara')
  await company.aggregate()
  expect(company.ownerOf('HR/h1')).toBe('mara')
})
