import { expect, test } from 'vitest'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

test('a file that is only looked through links a rehire and bars a username', async () => {
  const { workspace, uniqueAttributeDefinitions } = SMALL_CONFIG
  const username = {
    name: 'username',
    expression: '$last',
    fallbacks: ['$frist', '$first'],
    checkAgainst: ['Old::uid'],
  }
  const config = {
    ...SMALL_CONFIG,
    workspace: {
      ...workspace,
      sources: { ...workspace.sources, Old: { file: 'old.csv', id: 'uid', identity: 'owner' } },
    },
    uniqueAttributeDefinitions: [...uniqueAttributeDefinitions, username],
    rehireKeys: [{ source: 'HR', attribute: 'no', searchIn: ['Old::staffNo'] }],
  }
  const folder = inProcess({
    'fusion.json': config,
    'hr.csv': 'no,first,last\n4711,Mara,Berg\n4712,Wen,Liu\n',
    'old.csv': 'uid,staffNo,owner\nmj,4711,mara\nliu,,\n',
  })
  await folder.run()

  expect(folder.warnings).toEqual(Array(2).fill(expect.stringMatching(/\[2\]\.fallbacks.*"frist"/)))
  expect(folder.rows('out/crosswalk.csv')[0]).toMatchObject({ how: 'rehire', identity: 'mara' })
  expect(folder.rows('out/people.csv').find(({ identity }) => identity === 'wen.liu').username).toBe('Wen')

  folder.write('fusion.json', { ...config, sources: [{ name: 'HR', activeWhen: '!disabled' }] })
  await folder.run()
  expect(folder.warnings.join()).toContain('forceAttributeRefresh')
})
