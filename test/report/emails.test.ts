import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { markup } from '../../src/report/email/html'
import { pageWithin } from '../../src/report/email/page'
import { submitAnswer } from '../../src/sandbox/reviews'
import { identityIdFor } from '../../src/sandbox/tenant'
import { BY_NAME, LINK_EXACT, REVIEW, companyWith, named } from '../support/company'
import { callsTo, governBy, lastReport, reviewEmails, textOfHtml, warningsOf } from '../support/mail'

const REPORT = { fusionReportOnAggregation: true }
const nearMara = (more = {}) =>
  companyWith({
    config: REVIEW,
    identities: { mara: named('Mara Jensen') },
    sources: { HR: { h1: named('Mara Jensenn') } },
    ...more,
  })

describe('the review email', () => {
  test('gives each reviewer their own link, the values and the scores, once', async () => {
    const company = await nearMara({
      identities: { mara: named('Mara Jensen'), gus: { mail: ' gus@example.com ' } },
    })
    governBy(company, ['gus'])
    await company.aggregate()
    await company.aggregate()

    expect(reviewEmails(company)).toHaveLength(2)
    for (const [name, address] of [
      ['owner', 'owner@example.com'],
      ['gus', 'gus@example.com'],
    ]) {
      const form = company
        .formsAbout('HR/h1')
        .find(({ recipients }) => recipients[0].id === identityIdFor(name))
      const email = reviewEmails(company).find(({ recipients }) => recipients.join() === address)
      expect(email.subject).toBe('Identity Fusion Review Required: h1 [HR]')
      expect(email.body).toContain(`href="${String(form.standAloneFormUrl)}"`)
      expect(email.body).toContain(`/ui/a/admin/identities/${identityIdFor('mara')}/details/attributes`)
      expect(textOfHtml(email.body)).toMatch(
        /last Jensenn Jensen .* first jaro-winkler 80 100 50 .* Combined score/,
      )
    }
  })

  test('reaches a reviewer who joins later, and nobody else again', async () => {
    const company = await nearMara({
      identities: { mara: named('Mara Jensen'), gus: { email: 'gus@example.com' } },
    })
    await company.aggregate()
    governBy(company, ['gus'])
    await company.aggregate()

    expect(reviewEmails(company).map(({ recipients }) => recipients)).toEqual([
      ['owner@example.com'],
      ['gus@example.com'],
    ])
    expect(reviewEmails(company)[1].body).toContain('Jensenn')
  })

  test('shows no value that is not a form attribute', async () => {
    const company = await nearMara({ config: { ...REVIEW, ...REPORT, fusionFormAttributes: ['first'] } })
    await company.aggregate()
    expect(company.tenant.emails.map(({ body }) => body.includes('Jensenn'))).toEqual([false, false])
  })

  test('keeps markup and template code as text, and line breaks out of the subject', async () => {
    const title = '<b onclick="x">#set($a = 1) {{$.trigger}}'
    const company = await nearMara({
      config: { ...REVIEW, ...REPORT, fusionFormAttributes: ['title'] },
      sources: { HR: { 'h1\r\n<i>two': named('Mara Jensenn', { title }) } },
    })
    await company.aggregate()

    expect(reviewEmails(company)[0].subject).toBe('Identity Fusion Review Required: h1 <i>two [HR]')
    for (const { body } of [reviewEmails(company)[0], lastReport(company)]) {
      expect(body).not.toMatch(/<b onclick|<i>two|\$|\{|(?<!&)#/)
      expect(textOfHtml(body)).toContain(title)
    }
  })

  test.each(['GET /workflows', 'POST /workflows/'])('leaves the form open when %s fails', async (route) => {
    const company = await nearMara()
    company.fail(route)
    await company.aggregate()

    expect(company.person('owner').reviews).toHaveLength(1)
    expect(warningsOf(company)).toMatch(/open all the same.*HTTP 500/)
  })

  test('is not sent again when its reply is lost', async () => {
    const company = await nearMara()
    company.fail('POST /workflows/', { afterDoingIt: true })
    await company.aggregate()
    expect(reviewEmails(company)).toHaveLength(1)
  })

  test('names a reviewer who has no address, and needs no workflow then', async () => {
    const company = await nearMara({ identities: { mara: named('Mara Jensen'), owner: {} } })
    await company.aggregate()

    expect(warningsOf(company)).toContain('"owner" gets no email')
    expect(callsTo(company, /workflows/)).toEqual([])
  })
})

describe('the email workflow', () => {
  test('is created once, even if the reply is lost', async () => {
    const company = await nearMara()
    company.fail('POST /workflows', { afterDoingIt: true, times: 1 })
    await company.aggregate()

    expect([...company.tenant.workflows.values()]).toMatchObject([{ name: 'Fusion Email Sender (Fusion)' }])
    expect(reviewEmails(company)).toHaveLength(1)
  })

  test('is found on a later page, disabled, and otherwise left as the customer edited it', async () => {
    const company = await nearMara()
    const { workflows } = company.tenant
    for (let at = 0; at < 300; at++) workflows.set(`w${at}`, { id: `w${at}`, name: `Other ${at}` })
    const definition = { steps: { Theirs: { actionId: 'sp:send-email', replyTo: 'iam@example.com' } } }
    const edited = { id: 'ours', name: 'Fusion Email Sender (Fusion)', definition }
    workflows.set('ours', { ...structuredClone(edited), enabled: true })
    await company.aggregate()

    expect(workflows.size).toBe(301)
    expect(workflows.get('ours')).toEqual({ ...edited, enabled: false })
    expect(reviewEmails(company)).toHaveLength(1)
  })
})

describe('the report', () => {
  test('goes to the owner and a group of any size, each address once, even with nothing to tell', async () => {
    const members = Array.from({ length: 60 }, (_, at) => [`m${at}`, { email: `m${at}@example.com` }])
    const identities = { ...Object.fromEntries(members), twin: { email: 'OWNER@example.com' } }
    const company = await companyWith({ config: { ...REPORT, includeIdentities: false }, identities })
    governBy(company, Object.keys(identities))
    await company.aggregate()

    expect(lastReport(company).subject).toBe('Identity Fusion Report - 0 Match(es) require(s) your attention')
    expect(company.tenant.emails.flatMap(({ recipients }) => recipients)).toHaveLength(61)
  })

  test('counts matches and deferred ones, lists automatic links, and only counts non-matches', async () => {
    const HR = {
      zed: named('Mara Jensenn'),
      abe: named('Marra Jensen'),
      exact: named('Theo Okoro'),
      stranger: named('Quill Baxter'),
      wen1: named('Wen Liu'),
      wen2: named('Wen Liu'),
    }
    const identities = { mara: named('Mara Jensen'), theo: named('Theo Okoro') }
    const company = await companyWith({
      config: { ...LINK_EXACT, ...REPORT, deferLookAlikes: false },
      identities,
      sources: { HR },
    })
    await company.aggregate()

    const text = textOfHtml(lastReport(company).body)
    expect(lastReport(company).subject).toContain('- 3 Match(es)')
    expect(text).toMatch(
      /Matches \(2\).* abe .* zed .*Deferred matches \(1\).* wen2 .* wen1 .*Exact Deferred/,
    )
    expect(text).toContain('exact [HR] Assigned to existing identity: theo By System (automatic assignment)')
    expect(text).toContain('6 analysed 1 linked automatically 2 non-matched')
    expect(text).not.toContain('Quill')
  })

  test("tells of each kind of reviewer's decision, with its comment", async () => {
    const company = await nearMara({
      config: { ...REVIEW, ...REPORT, deferLookAlikes: false },
      identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro') },
      sources: {
        HR: { h1: named('Mara Jensenn'), h2: named('Marra Jensen') },
        AD: { a1: named('Theo Okorro') },
      },
      cards: { AD: { sourceType: 'orphan' } },
    })
    await company.aggregate()
    const linked = { identities: [identityIdFor('mara')], comments: 'A typo <sic>' }
    submitAnswer(company.tenant, company.formsAbout('HR/h1')[0], linked)
    company.answer('HR/h2')
    company.answer('AD/a1')
    await company.aggregate()

    const text = textOfHtml(lastReport(company).body)
    expect(text).toMatch(/h1 \[HR\] Assigned to existing identity: mara By owner on \S+ “A typo <sic>”/)
    expect(text).toContain('h2 [HR] Created new identity')
    expect(text).toContain('a1 [AD] Confirmed no match')
  })

  test('shows a match that nobody can review as a failure, with the logged error', async () => {
    const company = await nearMara({ config: { ...BY_NAME, ...REPORT } })
    await company.aggregate()
    expect(textOfHtml(lastReport(company).body)).toMatch(
      /1 error .*no reviewer.*Failures \(1\).* h1 .*no reviewer/,
    )
  })

  test('lists Fusion accounts that share an identity', async () => {
    const identities = { mara: named('Mara Jensen'), theo: named('Theo Okoro') }
    const company = await companyWith({ config: REPORT, identities })
    await company.aggregate()
    company.people.find(({ name }) => name === 'theo').identityId = identityIdFor('mara')
    company.tenant.changed()
    await company.command('std:account:list')

    const text = textOfHtml(lastReport(company).body)
    expect(text).toMatch(/share an identity \(1\).* mara \(key P\d\) theo \(key P\d\)/)
  })

  test('leaves room for the workflow, and says that it was cut', async () => {
    const HR = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`h${at}`, named('Mara Jensenn')]))
    const company = await nearMara({ config: { ...BY_NAME, ...REPORT }, sources: { HR } })
    const definition = { steps: { Send: { actionId: 'sp:send-email', note: 'x'.repeat(1_280_000) } } }
    company.tenant.workflows.set('w', { id: 'w', name: 'Fusion Email Sender (Fusion)', definition })
    await company.aggregate()

    const { body, subject } = lastReport(company)
    expect(subject).toContain('- 20 Match(es)')
    expect(Buffer.byteLength(body)).toBeLessThan(20_000)
    expect(body).toMatch(/Jensenn[^]*The rest was cut/)
  })

  test('is cut only between blocks, whatever they hold', () => {
    const texts = fc.array(fc.string({ unit: 'grapheme', maxLength: 200 }), { maxLength: 30, size: 'max' })
    const property = fc.property(texts, fc.integer({ min: 1200, max: 6000 }), (values, limit) => {
      const blocks = values.map((value) => markup`<p class="block">${value}</p>`)
      const body = pageWithin(limit, { title: 'T', origin: 'O', blocks })
      const kept = body.match(/<p class="block">[^<]*<\/p>/g) ?? []

      expect(Buffer.byteLength(JSON.stringify(body))).toBeLessThanOrEqual(limit)
      expect(kept).toEqual(blocks.slice(0, kept.length).map(({ source }) => source))
      expect(body.includes('The rest was cut')).toBe(kept.length < blocks.length)
      expect(body).toMatch(/<\/html>\n$/)
    })
    fc.assert(property, { seed: 1, numRuns: 100 })
  })
})
