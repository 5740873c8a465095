// `fusion review` and its server. test/browser has the page itself.
import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { tune } from '../../src/tasks/tune/tune'
import { inProcess } from '../support/in-process'
import { serveReviews } from '../support/review-server'
import { CLI, SMALL_CONFIG } from '../support/workspace'

const FILES = {
  'fusion.json': { ...SMALL_CONFIG, fusionFormAttributes: ['last', 'Team'] },
  'people.csv': 'login,first,last,Team\nmara,Mara,Jensen,Legal\ntheo,Theo,Okoro,Sales\n',
  'hr.csv': 'no,first,last,Team\n001,Mara,Jonsen,\n002,Theo,Okorro,Support\n003,Wen,Liu,\n',
}
const linkTheo = { source: 'HR', accountId: '002', decision: 'link', identity: 'theo' }

async function afterARun() {
  const workspace = inProcess(FILES)
  await workspace.run()
  return workspace
}

async function serving() {
  const workspace = await afterARun()
  const server = await serveReviews(workspace)
  const call = (path, request = {}) =>
    fetch(server.origin + path, {
      ...request,
      headers: { 'X-Fusion-Token': server.token, ...request.headers },
    })

  const reviews = async () => (await call('/reviews')).json()
  const post = (step, headers?) => call('/answers', { method: 'POST', body: JSON.stringify(step), headers })

  /** As a page that has loaded just now would send them. */
  async function stepOf(answers) {
    const open = await reviews()
    const shownOf = ({ accountId }) => {
      const { question = '', answer = null } = open.find((each) => each.accountId === accountId) ?? {}
      return { question, decision: answer?.decision ?? null, identity: answer?.identity }
    }
    return { id: randomUUID(), answers: answers?.map((answer) => ({ ...answer, shown: shownOf(answer) })) }
  }
  const answer = async (answers, headers?) => post(await stepOf(answers), headers)
  return { ...workspace, ...server, call, reviews, post, stepOf, answer }
}

describe('the server', () => {
  test('gives the open reviews, the likeliest first, with what the form shows', async () => {
    const [first, second, ...others] = await (await serving()).reviews()

    expect(first).toMatchObject({
      accountId: '002',
      createsPeople: true,
      answer: null,
      candidates: [{ identity: 'theo', score: 98.5 }],
      shown: [{ attribute: 'Team', value: 'Support', candidateValues: ['Sales'] }],
    })
    expect([second.accountId, others]).toEqual(['001', []])
  })

  test('saves answers at once, for the next run to apply, and then follows that run', async () => {
    const { answer, reviews, run } = await serving()
    await answer([
      { ...linkTheo, comment: '=1+1' },
      { source: 'HR', accountId: '001', decision: 'new' },
    ])
    await answer([{ source: 'HR', accountId: '001', decision: null }])
    expect((await reviews()).map((review) => review.answer)).toEqual([{ ...linkTheo, comment: '=1+1' }, null])

    expect((await run())['HR/002']).toMatchObject({ how: 'reviewer', identity: 'theo', reason: '=1+1' })
    expect((await reviews()).map(({ accountId }) => accountId)).toEqual(['001'])
    expect(await (await answer([linkTheo])).text()).toContain('has no open review. It belongs to @theo')
  })

  test('gives tune its labels, even before a run has applied the answers', async () => {
    const { answer, options, watcher } = await serving()
    expect((await tune(options, watcher)).labels).toBe('estimated')

    await answer([linkTheo])
    expect((await tune(options, watcher)).labels).toBe('links')
  })

  test.each([
    [[linkTheo, { ...linkTheo, accountId: '001' }], 409, 'offers @mara, not @theo'],
    [[{ ...linkTheo, identity: undefined }], 409, 'offers @theo'],
    [[{ ...linkTheo, accountId: '999' }], 409, 'No run has seen it'],
    [[{ ...linkTheo, decision: 'maybe' }], 400, 'no list of answers'],
    [undefined, 400, 'no list of answers'],
  ])('saves nothing of %j', async (answers, status, message) => {
    const { answer, path } = await serving()
    const reply = await answer(answers)

    expect([reply.status, await reply.text()]).toEqual([status, expect.stringContaining(message)])
    expect(existsSync(path('decisions.csv'))).toBe(false)
  })

  test('saves nothing while another command writes the workspace', async () => {
    const { answer, path } = await serving()
    writeFileSync(path('.fusion/lock'), String(process.ppid))

    const reply = await answer([linkTheo])
    expect([reply.status, await reply.text()]).toEqual([
      503,
      expect.stringContaining('Another fusion command'),
    ])
  })

  test('saves no answer over one that its page did not show, and takes a step that is sent again once', async () => {
    const { post, stepOf, reviews } = await serving()
    const linkAll = await stepOf([
      linkTheo,
      { source: 'HR', accountId: '001', decision: 'link', identity: 'mara' },
    ])
    const twin = await stepOf([{ source: 'HR', accountId: '001', decision: 'new' }])

    expect([(await post(twin)).status, (await post(twin)).status]).toEqual([200, 200])
    const reply = await post(linkAll)
    expect([reply.status, await reply.text()]).toEqual([
      409,
      expect.stringContaining('HR/001 has been answered'),
    ])
    expect((await reviews()).map(({ answer }) => answer?.decision)).toEqual([undefined, 'new'])
  })

  test('saves no answer to a review that a run has changed since it was shown', async () => {
    const { post, stepOf, read, write, run } = await serving()
    const step = await stepOf([linkTheo])
    write('hr.csv', read('hr.csv').replace('Theo,Okorro', 'Thea,Okorro'))
    await run()

    expect(await (await post(step)).text()).toContain('A run has changed the review of HR/002')
  })

  test('refuses a missing token, another origin and another host name', async () => {
    const { origin, url, token, call, answer, path } = await serving()
    const underName = (host) =>
      once(get(url, { headers: { host } }), 'response').then(([reply]) => reply.resume().statusCode)
    const refused = await Promise.all([
      fetch(origin),
      fetch(`${origin}/?token=${'0'.repeat(token.length)}`),
      fetch(`${origin}/reviews`),
      fetch(`${origin}/reviews?token=${token}`),
      answer([linkTheo], { 'X-Fusion-Token': '' }),
      call('/reviews', { headers: { Origin: 'https://example.com' } }),
      answer([linkTheo], { Origin: 'http://127.0.0.1:1' }),
      answer([linkTheo], { Origin: 'null' }),
    ])

    expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 403))
    expect(existsSync(path('decisions.csv'))).toBe(false)
    expect([await underName('localhost.example.com'), await underName('localhost:8080')]).toEqual([403, 200])
    expect((await answer([linkTheo], { Origin: origin })).status).toBe(200)

    const { headers } = await fetch(url)
    expect(headers.get('Content-Security-Policy')).toContain("frame-ancestors 'none'")
    expect(headers.get('Cache-Control')).toBe('no-store')
  })
})

describe('the command', () => {
  test('prints its loopback address, and ends well on Ctrl-C', async () => {
    const { directory } = await afterARun()
    const child = spawn(process.execPath, [CLI, 'review', '--json'], { cwd: directory })
    onTestFinished(() => void child.kill())
    const { url, open } = JSON.parse(String(await once(child.stdout, 'data')))

    expect([url, open]).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}$/), 2])
    expect((await fetch(url)).status).toBe(200)
    child.kill('SIGINT')
    expect(await once(child, 'exit')).toEqual([0, null])
  })

  test('records one answer, lists it, and refuses half a command', async () => {
    const { json, rows } = await afterARun()
    const [saved, ...refused] = await Promise.all([
      json('review', 'HR/002', '--link', '@THEO', '--comment', 'A typo'),
      json('review', 'HR/002'),
      json('review', '--new'),
    ])

    expect(saved).toMatchObject({ exit: 0, decision: linkTheo })
    expect(refused.map(({ exit }) => exit)).toEqual([2, 2])
    expect(rows('decisions.csv')).toMatchObject([{ account_id: '002', identity: 'theo', comment: 'A typo' }])
    expect((await json('review', '--list')).reviews).toMatchObject([{ answer: linkTheo }, { answer: null }])
  })
})
