import { expect, test } from 'vitest'
import { explain } from '../../src/tasks/explain/explain'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

async function valueOf(attribute, settings) {
  const folder = inProcess({
    'fusion.json': {
      ...SMALL_CONFIG,
      workspace: {
        ...SMALL_CONFIG.workspace,
        sources: { HR: { file: 'hr.csv', id: 'no', identity: 'owner' } },
      },
      ...settings,
    },
    'hr.csv': 'no,first,last,owner\n001,Mara,Berg,mara\n',
  })
  const { values } = await explain({ ...folder.options, ref: '@mara' }, folder.watcher)
  return values.find((each) => each.attribute === attribute)
}

test("under the origin merge, a baseline's value is from its identity", async () => {
  expect(await valueOf('last', { attributeMerge: 'originAccount' })).toMatchObject({
    value: 'Jensen',
    from: '@mara',
    overruled: [{ value: 'Berg', from: 'HR/001', why: 'the map does not read this account' }],
  })
})

test('under NG 2.2, the identity loses to an account once', async () => {
  expect(await valueOf('last', { ngVersion: '2.2', attributeMerge: 'first' })).toMatchObject({
    value: 'Berg',
    from: 'HR/001',
    overruled: [{ value: 'Jensen', from: '@mara' }],
  })
})

test("a value that an earlier card gave is traced to that card's account", async () => {
  const attributeMaps = [
    { newAttribute: 'surname', existingAttributes: ['last'] },
    { newAttribute: 'sn', existingAttributes: ['surname'] },
  ]
  expect(await valueOf('sn', { ngVersion: '2.2', attributeMerge: 'first', attributeMaps })).toMatchObject({
    value: 'Berg',
    from: 'HR/001',
    note: 'column surname',
  })
})

test('a numbered username says who has the earlier candidates', async () => {
  const login = { name: 'login', expression: '$first.charAt(0)$last', case: 'lower' }
  const { fusion, json } = workspaceWith({
    'fusion.json': {
      ...SMALL_CONFIG,
      matchingConfigs: [],
      uniqueAttributeDefinitions: [...SMALL_CONFIG.uniqueAttributeDefinitions, login],
    },
    'hr.csv': 'no,first,last\n1,John,Doe\n2,Jane,Doe\n',
  })
  await fusion('run')

  expect(
    (await json('explain', '@jane.doe')).values.find(({ attribute }) => attribute === 'login'),
  ).toMatchObject({
    value: 'jdoe1',
    from: 'uniqueAttributeDefinitions[2]',
    overruled: [{ value: 'jdoe', why: '@john.doe has it' }],
  })
})
