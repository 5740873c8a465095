import { describe, expect, test } from 'vitest'
import { joinPeople } from '../../src/tasks/join'
import { unlink } from '../../src/tasks/unlink'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

function bench(files = {}) {
  const folder = inProcess(files)
  return {
    ...folder,
    unlink: (account, to) => unlink(folder.options, { account, to }, folder.watcher),
    merge: (fold, keep) => joinPeople(folder.options, { fold, keep }, folder.watcher),
  }
}

describe('unlink', () => {
  test.each(['none', 'correlate'])('undoes a link for good, with correlation %s', async (correlationMode) => {
    const folder = bench({ 'fusion.json': { ...SMALL_CONFIG, sources: [{ name: 'HR', correlationMode }] } })
    await folder.run()

    expect(await folder.unlink('HR/001')).toMatchObject({ from: 'mara', to: null })
    await folder.unlink('HR/001')
    expect(folder.config().keepApart).toEqual([{ source: 'HR', account: '001', identity: 'mara' }])
    expect((await folder.run())['HR/001']).toMatchObject({ outcome: 'created', identity: 'mara.jensen' })
    expect((await folder.run({ fresh: true }))['HR/001'].outcome).toBe('created')
  })

  test("withdraws the reviewer's answer", async () => {
    const folder = bench({ 'decisions.csv': 'source,account_id,identity,decision\nHR,002,theo,link\n' })
    expect((await folder.run())['HR/002'].how).toBe('reviewer')

    await folder.unlink('HR/002')
    expect(folder.rows('decisions.csv')).toEqual([])
    expect((await folder.run())['HR/002'].outcome).toBe('created')
    expect(folder.warnings).toEqual([])
  })

  test('--to correlates by hand, and can take the account back', async () => {
    const folder = bench()
    await folder.run()

    await folder.unlink('HR/001', '@THEO')
    await folder.run()
    expect((await folder.run())['HR/001']).toMatchObject({
      outcome: 'linked',
      how: 'manual',
      identity: 'theo',
    })

    expect(await folder.unlink('HR/001', '@mara')).toMatchObject({ from: 'theo', to: 'mara' })
    expect(folder.config().keepApart).toEqual([{ source: 'HR', account: '001', identity: 'theo' }])
    expect((await folder.run())['HR/001']).toMatchObject({ how: 'manual', identity: 'mara' })
  })

  test('--to settles an account under review', async () => {
    const folder = bench()
    await folder.run()

    expect(await folder.unlink('HR/002', '@wen.liu')).toMatchObject({ from: null })
    expect((await folder.run())['HR/002']).toMatchObject({ how: 'manual', identity: 'wen.liu' })
  })

  test("overrules the file's own correlation, in a first load too", async () => {
    const workspace = {
      ...SMALL_CONFIG.workspace,
      sources: { HR: { file: 'hr.csv', id: 'no', identity: 'owner' } },
    }
    const folder = bench({
      'fusion.json': { ...SMALL_CONFIG, workspace },
      'hr.csv': 'no,first,last,owner\n001,Wen,Liu,mara\n',
    })

    expect(await folder.unlink('HR/001')).toMatchObject({ from: 'mara' })
    for (const fresh of [false, false, true])
      expect((await folder.run({ fresh }))['HR/001']).toMatchObject({
        outcome: 'created',
        identity: 'wen.liu',
      })
  })

  test('takes back an account that a finished join moved', async () => {
    const folder = bench()
    await folder.run()
    await folder.merge('@wen.liu', '@mara')
    expect((await folder.run())['HR/003']).toMatchObject({ how: 'joined', identity: 'mara' })

    await folder.unlink('HR/003')
    expect(folder.warnings.join()).toContain('remove the card too')
    expect((await folder.run())['HR/003'].outcome).toBe('created')
  })

  test('what cannot be done changes nothing', async () => {
    const folder = bench()
    await folder.run()

    await expect(folder.unlink('HR/002')).rejects.toThrow('linked to nobody')
    await expect(folder.unlink('HR/001', '@mara')).rejects.toThrow('already belongs')
    await expect(folder.unlink('HR/001', '@teo')).rejects.toThrow('Did you mean "@theo"?')
    expect(folder.config()).toEqual(SMALL_CONFIG)
  })
})

describe('merge', () => {
  test('writes one card, however often it is asked', async () => {
    const folder = bench()
    await folder.run()

    expect(await folder.merge('@Wen.Liu', '@mara')).toMatchObject({
      added: true,
      accounts: ['HR/003'],
      givenUp: { id: 'P3', name: 'wen.liu' },
    })
    expect(await folder.merge('@wen.liu', '@mara')).toMatchObject({ added: false })
    expect(folder.config().keepTogether).toEqual([{ keep: 'mara', fold: 'wen.liu' }])
  })

  test('refuses one person twice, a cycle, and what keepApart forbids', async () => {
    const config = {
      ...SMALL_CONFIG,
      keepApart: [{ source: 'HR', account: '003', identity: 'theo' }],
    }
    const folder = bench({ 'fusion.json': config })
    await folder.run()
    await folder.merge('@theo', '@mara')

    await expect(folder.merge('@mara', '@MARA')).rejects.toThrow('named twice')
    await expect(folder.merge('@mara', '@theo')).rejects.toThrow('keepTogether[')
    await expect(folder.merge('@wen.liu', '@theo')).rejects.toThrow('keepApart[0]')
    expect(folder.config().keepTogether).toHaveLength(1)
  })
})
