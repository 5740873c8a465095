import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { REVIEW, companyWith, named } from '../support/company'

const exampleIn = (page) => JSON.parse(/```json\n([^]*?)```/.exec(readFileSync(`docs/${page}`, 'utf8'))[1])
const identities = { mara: named('Mara Jensen') }

test("the sources page's cards work", async () => {
  const Directory = {
    d1: named('Mara Jensen', { kind: 'person' }),
    d2: named('Mara Jensen', { kind: 'robot' }),
  }
  const config = { ...REVIEW, ...exampleIn('sources.md') }
  const company = await companyWith({
    config,
    identities,
    sources: { HR: { h1: named('Wen Liu') }, Directory },
  })
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('wen.liu')
  expect([company.candidatesFor('Directory/d1'), company.candidatesFor('Directory/d2')]).toEqual([
    ['mara'],
    [],
  ])
})

test("the dry run page's command works", async () => {
  const company = await companyWith({
    config: REVIEW,
    identities,
    sources: { HR: { h1: named('Mara Jensenn') } },
  })
  const { type, input } = exampleIn('dry-run.md')

  expect(await company.command(type, input)).toMatchObject([
    { reportCategories: ['matched'] },
    { command: type },
  ])
  expect(company.tenant.emails).toMatchObject([{ recipients: input.sendReportTo }])
})
