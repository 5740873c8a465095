import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, named, undated } from '../support/company'

const JOIN = { keepTogether: [{ keep: 'ann.lee', fold: 'anne.li' }] }
const isCorrelated = (company, reference, name) =>
  company.account(reference).identityId === identityIdFor(name)

/** Ann was created twice, once from each source. */
async function annTwice({ config = {}, ...setup } = {}) {
  const company = await companyWith({
    sources: { HR: { h1: named('Ann Lee') }, Students: { s1: named('Anne Li', { major: 'Law' }) } },
    config: { ...REVIEW, fusionAverageScore: 95, ...config },
    ...setup,
  })
  await company.aggregate()
  await company.aggregate()
  expect(company.names).toEqual(expect.arrayContaining(['ann.lee', 'anne.li']))
  return company
}

test.each(['none', 'correlate'])(
  'one run moves the accounts, and the next leaves the folded one out: %s',
  async (correlationMode) => {
    const company = await annTwice({ cards: { HR: { correlationMode }, Students: { correlationMode } } })
    const { id, name } = company.person('ann.lee')
    const foldedId = String(company.person('anne.li').id)

    await company.configure(JOIN).aggregate()
    expect(company.ownerOf('Students/s1')).toBe('ann.lee')
    expect(isCorrelated(company, 'Students/s1', 'ann.lee')).toBe(true)
    expect(company.person('ann.lee')).toMatchObject({ id, name, first: 'Ann', major: 'Law' })
    expect(company.person('anne.li')['missing-accounts']).toBeUndefined()
    expect(undated(company.person('anne.li').history)).toContain('Folded into ann.lee by keepTogether')

    await company.aggregate()
    expect(company.names).toEqual(['ann.lee', 'owner'])
    expect(undated(company.person('ann.lee').history).slice(-3)).toEqual([
      `Moved s1 [Students] here from anne.li (${foldedId})`,
      `Joined anne.li (${foldedId}) to this person by keepTogether`,
      `Removed the folded Fusion account anne.li (${foldedId})`,
    ])
    expect(company.logged.filter((line) => !line.startsWith('info'))).toEqual([])

    const settled = await company.aggregate()
    expect(await company.aggregate()).toEqual(settled)
    expect(company.logged.join()).toContain('Its join is over, so the card can be removed')
  },
)
