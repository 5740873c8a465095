import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { tableIn } from '../../src/files/table'
import { feedSources } from '../../src/sandbox/feed'
import { Tenant } from '../../src/sandbox/tenant'
import { readTruth } from '../../src/workspace/truth'
import { opened, refusalOf } from '../support/opening'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'
import { workbook } from './xlsx-writer'

const saying = (text) => expect.stringContaining(text)
const grid = (csv) =>
  csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','))
const objects = (csv) => {
  const [header, ...rows] = grid(csv)
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])))
}
const inHeader = (change) => (csv) => csv.replace(/.*/, change)

const CLEAN = {
  'hr.csv': 'no,first,last\n001,Šárka,Jensen\n002,Theo,O’Koro\n',
  'people.csv': 'login,first,last\nmara,Šárka,Jensen\ntheo,Theo,Okoro\n',
  'decisions.csv': 'source,account_id,identity,decision\nHR,002,theo,link\n',
  'truth.csv': 'source,account_id,identity_id\nHR,001,mara\nHR,002,\n',
}

const SAVED_AS = {
  semicolons: (csv) => csv.replaceAll(',', ';'),
  tabs: (csv) => csv.replaceAll(',', '\t'),
  bars: (csv) => csv.replaceAll(',', '|'),
  'cells as formulas': (csv) => csv.replace(/\b0\d\d\b/g, '="$&"'),
  'cells as quoted formulas': (csv) => csv.replace(/\b0\d\d\b/g, '"=""$&"""'),
  'semicolons under many titles': (csv) => 'Staff\n'.repeat(20) + csv.replaceAll(',', ';'),
  'JSON deep in a wrapper': (csv) => JSON.stringify({ d: { results: objects(csv), __next: null } }),
  'a sep= line': (csv) => `sep=^\r\n${csv.replaceAll(',', '^')}`,
  'UTF-8 with a BOM': (csv) => `\ufeff${csv}`,
  'UTF-16': (csv) => iconv.encode(csv.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
  'UTF-16 without a BOM': (csv) => iconv.encode(csv, 'utf-16be'),
  'Windows-1252': (csv) => iconv.encode(csv, 'windows-1252'),
  'loose accents': (csv) => csv.normalize('NFD'),
  'CRLF and Ctrl-Z': (csv) => `${csv.replaceAll('\n', '\r\n')}\x1a`,
  'a title': (csv) => `The "Staff" list; all sites, May\n\n${csv}`,
  'a padded title': (csv) => `Staff,,\nExported:,2024-05-01,\n${csv}`,
  'a PowerShell type line': (csv) => `#TYPE System.Management.Automation.PSCustomObject\n${csv}`,
  'empty rows': (csv) => csv.replaceAll('\n', '\n\n , ,\n'),
  'empty columns at the end': (csv) => csv.replaceAll('\n', ',,\n'),
  'a separator after each row but the header': (csv) => csv.replaceAll('\n', ',\n').replace(',\n', '\n'),
  'padded headers in capitals': inHeader((header) => ` ${header.toUpperCase().replaceAll(',', '\u00a0, ')}`),
  'headers as words': inHeader((header) => header.replaceAll('_', ' ')),
  xlsx: (csv) => workbook({ Notes: [['Read me']], Data: [['Staff'], [], ...grid(csv)] }),
  JSON: (csv) => JSON.stringify(objects(csv), null, 2),
  "JSON in an API's wrapper": (csv) => JSON.stringify({ count: objects(csv).length, value: objects(csv) }),
  'JSON Lines': (csv) =>
    objects(csv)
      .map((row) => JSON.stringify(row))
      .join('\r\n'),
}

function readAll(save) {
  const files = Object.fromEntries(Object.entries(CLEAN).map(([name, csv]) => [name, save(csv)]))
  const { identities, feeds, decisions, warnings } = opened(files)
  const truth = readTruth({ path: workspaceWith(files).path('truth.csv'), shown: 'truth.csv' }, feeds)
  return { identities, feeds, warnings, truth, decisions: decisions.map((one) => ({ ...one, row: 0 })) }
}

test('the clean files are read as written', () => {
  expect(readAll(String)).toMatchObject({
    feeds: [{ rows: [{ id: '001', attributes: { no: '001', first: 'Šárka' } }, { id: '002' }] }],
    identities: [{ name: 'mara' }, { name: 'theo' }],
    decisions: [{ accountId: '002', linkTo: 'theo' }],
    warnings: [],
  })
})

test.each(Object.entries(SAVED_AS))('every kind of file reads the same with %s', (_, save) => {
  expect(readAll(save)).toEqual(readAll(String))
})

const HR = CLEAN['hr.csv']
const refused = (content) => refusalOf(() => opened({ 'hr.csv': content }))
const accountsIn = (content, files = {}) =>
  opened({ 'hr.csv': content, ...files }).feeds[0].rows.map(({ attributes }) => attributes)
const withEntry = (entry, settings = {}) => ({
  'fusion.json': {
    ...SMALL_CONFIG,
    workspace: { ...SMALL_CONFIG.workspace, sources: { HR: { file: 'hr.csv', id: 'no', ...entry } } },
    ...settings,
  },
})

test.each([
  ['a totals row', `${HR}Total,2,\n`, 4, 'total or a footer'],
  ['a subtotal', 'no,first,last\n1,A,B\nSubtotal IT,,1\n2,C,D\n', 3, 'total or a footer'],
  ['a count', `${HR}(2 rows affected),,\n`, 4, 'total or a footer'],
  ['a count beside its label', 'first,no,last\nA,1,B\nTotal,7,\n', 3, 'total or a footer'],
  ['a footer in another language', `${HR}\nYhteensä,2,\n`, 5, 'total or a footer'],
  ['a bare count below a gap', `${HR}\n2,,\n`, 5, 'total or a footer'],
  ['a footer of two columns', 'no,last\n1,A\n2,B\nRazem,2\n', 4, 'total or a footer'],
  ['a notice', `${HR}Internal use,Do not share,\n`, 4, 'total or a footer'],
  ['a footer in one cell', `${HR}End of report\n`, 4, 'footer'],
  ['a ruled line', 'no,first,last\n---,---,---\n1,A,B\n', 2, 'total or a footer'],
  [
    'a footer in a sheet',
    workbook({ A: [...grid(HR), [], ['Total', { number: 2 }]] }),
    5,
    'total or a footer',
  ],
  ['labels under the header', 'no,first,last\nNumber,First Name,Last Name\n1,A,B\n', 2, 'labels'],
  [
    'labels in another language',
    'no,last,born\nTunnus,Suku,Syntynyt\n1,A,1980-01-02\n2,B,1981-01-02\n',
    2,
    'labels',
  ],
  ['ditto marks', 'no,first,last,unit\n1,A,B,"\n2,C,D,IT\n3,E,F,"\n', 2, 'ditto'],
  ["a German spreadsheet's error", `${HR}003,A,#WERT!\n`, 4, "spreadsheet's error"],
  ['a number of 17 digits', workbook({ A: [['no'], [{ number: '12345678901234567' }]] }), 2, 'rounded'],
  ['two exports joined', `${HR}NO,FIRST,LAST\n003,A,B\n`, 4, 'repeats the header'],
  ['a header sorted down', '001,A,B\nno,first,last\nx1,C,D\n', 1, 'header is below'],
  ['a value shifted into an empty column', 'no,first,last\n1,A,B\n2,C,Jr,\n', 3, '4 cells'],
  ['a rounded id', `${HR}1.23E+15,A,B\n`, 4, 'rounded'],
  ['a rounded id with a decimal comma', 'no;first;last\n1,23457E+11;A;B\n', 2, 'rounded'],
  [
    'an id that a sheet cut to 15 digits',
    workbook({ A: [['no'], [{ number: '1234567890123450' }]] }),
    2,
    'rounded',
  ],
  [
    'an error where a rule looks',
    workbook({
      A: [
        ['no', 'last'],
        ['1', { xml: '<c t="e"><v>#N/A</v></c>' }],
      ],
    }),
    2,
    '#N/A',
  ],
  [
    'a formula never worked out',
    workbook({ A: [['no'], [{ xml: '<c><f>1+1</f><v/></c>' }]] }),
    2,
    'no saved result',
  ],
  [
    'two encodings',
    Buffer.concat([Buffer.from(HR), Buffer.from('3,José,B\n', 'latin1')]),
    2,
    'not all UTF-8',
  ],
  ['another code page', iconv.encode('no,first,last\n1,Наталья,B\n', 'windows-1251'), 2, 'UTF-8'],
  ['a row under a title', `sep=,\nStaff\n\n${HR}001,A,B\n`, 7, 'as in row 5'],
  ['JSON cut short', '[\n{"no": "1"},\n{"no": "2"', 3, 'cut short'],
  ['a repeated JSON key', '{"no": "1"}\n{"no": "2", "no": "3"}', 2, 'twice'],
  ['a list for an id', '[{"no": ["1", "2"]}]', 1, 'is a list'],
  ['one page of a reply', '{"value": [{"no": 1}], "@odata.nextLink": "page2"}', undefined, 'one page'],
  ['two columns that fit', 'No,NO\n1,2\n', undefined, 'Both "No" and "NO"'],
  ['two sheets that fit', workbook({ May: grid(HR), June: grid(HR) }), undefined, '"May", "June"'],
  ['a workbook cut short', workbook({ A: grid(HR) }).subarray(0, 300), undefined, 'damaged'],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), undefined, '.xls'],
  [
    'a missing column under a title',
    'Staff\n\nnr;first;last\n1;A;B\n',
    undefined,
    'has "nr", "first", "last"',
  ],
])('%s is refused with its cause and row', (_, content, row, cause) => {
  expect(refused(content)).toEqual({ file: 'hr.csv', row, message: saying(cause) })
})

test.each(['003,,', 'total,Tom,Otal', 'admin,Site,', '12E45,A,B'])('the last row %s is a person', (row) => {
  expect(accountsIn(`${HR}${row}\n`)).toHaveLength(3)
})

test('a rounded number in a column that nothing reads only warns', () => {
  expect(opened({ 'hr.csv': 'no,first,last,card\n1,A,B,4.5E+15\n' }).warnings).toEqual([
    { file: 'hr.csv', row: 2, message: saying('rounded') },
  ])
})

test('ids that lost their zeros since the last run are refused', () => {
  const stored = new Tenant()
  feedSources(stored, opened().feeds)

  expect(refusalOf(() => opened({ 'hr.csv': 'no,first,last\n1,Mara,Jensen\n' }, stored))).toMatchObject({
    row: 2,
    message: saying('was "001"'),
  })
  expect(opened({ 'hr.csv': 'no,first,last\n001,A,B\n1,C,D\n' }, stored).feeds[0].rows).toHaveLength(2)
})

test('an answer whose id lost its zeros says so', () => {
  expect(opened({ 'decisions.csv': 'source,account_id,decision\nHR,2,new\n' }).warnings).toEqual([
    { file: 'decisions.csv', row: 2, message: saying('"002"') },
  ])
})

test('a column takes the spelling of the map, template or filter that reads it', () => {
  const config = withEntry(
    { multi: { Mail: ';' } },
    {
      sources: [{ name: 'HR', accountJmespathFilter: "accounts[?attributes.costCentre == 'x']" }],
      attributeMaps: [{ newAttribute: 'last', existingAttributes: ['Last'] }],
      normalAttributeDefinitions: [{ name: 'where', expression: '$homeTown $counter' }],
    },
  )
  const [account] = accountsIn('NO,last,HOMETOWN,COSTCENTRE,MAIL,Counter\n1,A,B,C,d;e,F\n', config)

  expect(account).toEqual({
    no: '1',
    Last: 'A',
    homeTown: 'B',
    costCentre: 'C',
    Mail: ['d', 'e'],
    Counter: 'F',
  })
})

test('JSON keeps long numbers and lists, and names nested keys with a dot', () => {
  const json = `[{"no": 12345678901234567891, "name": {"given": "A"}, "on": true, "off": null, "mail": [{"to": "a;b"}, {"to": "c"}]},
    {"NO": "02", "mail": {"to": "d"}}]`

  expect(accountsIn(json)).toEqual([
    { no: '12345678901234567891', 'name.given': 'A', on: 'true', 'mail.to': ['a;b', 'c'] },
    { no: '02', 'mail.to': ['d'] },
  ])
})

describe('a workbook', () => {
  const valueOf = (cell, options) =>
    accountsIn(
      workbook(
        {
          A: [
            ['no', 'x'],
            ['1', cell],
          ],
        },
        options,
      ),
    )[0].x

  test.each([
    [{ number: 42, format: '000000' }, '000042'],
    [{ number: 1234567, format: '00000' }, '1234567'],
    [{ number: 12345678, format: '000\\-00\\-0000' }, '012-34-5678'],
    [{ number: 7, format: '"E"0000' }, 'E0007'],
    [{ number: '1.23456789012E+11' }, '123456789012'],
    [{ number: '1234567890123456' }, '1234567890123456'],
    [{ number: 42, format: '#00000' }, '00042'],
    [{ number: 7, format: '"ID"0' }, 'ID7'],
    [{ number: 7, format: '[Blue]\\E000;;' }, 'E007'],
    [{ number: 1500, format: '"$"#,##0' }, '1500'],
    [{ number: 12, format: '0" days"' }, '12'],
    [{ number: 32393, format: 31 }, '1988-09-07'],
    [{ xml: '<c t="inlineStr"><v>1001</v><is><t>001001</t></is></c>' }, '001001'],
    [{ xml: '<c t="str"><f>""</f><v></v></c>' }, undefined],
    [{ number: '0.30000000000000004', format: '0.00 "days"' }, '0.3'],
    [{ number: 32393, format: 14 }, '1988-09-07'],
    [{ number: 1, format: 14 }, '1900-01-01'],
    [{ number: 32393.5, format: '[$-409]dd/mm/yyyy hh:mm' }, '1988-09-07T12:00:00'],
    [{ number: 0.75, format: 'h:mm' }, '18:00:00'],
    [{ xml: '<c t="b"><v>0</v></c>' }, 'false'],
    [{ xml: '<c t="str"><f>A1</f><v>007</v></c>' }, '007'],
    [
      {
        xml: '<c t="inlineStr"><is><r><t>&#134071;</t></r><r><t>田 &amp;lt;</t></r><rPh><t>ヨシダ</t></rPh></is></c>',
      },
      '𠮷田 &lt;',
    ],
  ])('gives %j as %s', (cell, text) => {
    expect(valueOf(cell)).toBe(text)
  })

  test('may count its days from 1904', () => {
    expect(valueOf({ number: 30931, format: 14 }, { date1904: true })).toBe('1988-09-07')
  })

  test('gives a cell that is merged downwards to each of its rows', () => {
    const book = workbook(
      { A: [['Staff'], ['no', 'last'], ['1', 'Berg'], ['2', '']] },
      { merged: ['A1:B1', 'B3:B9'] },
    )

    expect(accountsIn(book)).toEqual([
      { no: '1', last: 'Berg' },
      { no: '2', last: 'Berg' },
    ])
  })

  test('minds a formula with no result only in the sheet of data', () => {
    expect(accountsIn(workbook({ Sums: [[{ xml: '<c><f>1+1</f></c>' }]], A: [['no'], ['1']] }))).toEqual([
      { no: '1' },
    ])
  })

  test('gives the sheet that is named, or else the visible one', () => {
    const book = workbook({ May: [['no'], ['5']], June: [['no'], ['6']] }, { hidden: ['May'] })

    expect(accountsIn(book)).toEqual([{ no: '6' }])
    expect(accountsIn(book, withEntry({ sheet: 'may' }))).toEqual([{ no: '5' }])
  })
})

describe('a code page', () => {
  const PAGES = [
    ['windows-1250', 'Łukasz', 'Wałęga'],
    ['windows-1250', 'Michał', 'Nowak'],
    ['windows-1250', 'Jiří', 'Černý'],
    ['iso-8859-2', 'Bożena', 'Dąbrowska'],
    ['windows-1251', 'Ян', 'Ким'],
    ['windows-1253', 'Νίκος', 'Παππάς'],
    ['windows-1254', 'Ayşe', 'Yılmaz'],
    ['big5', '志明', '陳'],
    ['gbk', '伟', '欧阳'],
    ['shift_jis', '太郎', '山田'],
  ]

  test.each(PAGES)('%s is refused until it is named, and then gives %s %s', (encoding, first, last) => {
    const csv = `no,first,last\n1,${first},${last}\n`

    expect(refused(iconv.encode(csv, encoding))).toMatchObject({ row: 2, message: saying('"encoding"') })
    for (const saved of [iconv.encode(csv, encoding), csv])
      expect(accountsIn(saved, withEntry({ encoding }))).toEqual([{ no: '1', first, last }])
  })

  test.each([
    '« Qualité »',
    'Þórður Guðmundsson',
    'Mª José',
    'O´Brien',
    '¿Qué?',
    'Col·lell',
    '£40k, 12 m³',
    'Søren Ærø',
    'Ève',
    'Jääskeläinen',
    'Conceição',
  ])('%s is sound Windows-1252', (last) => {
    expect(accountsIn(iconv.encode(`no;first;last\n1;A;${last}\n`, 'windows-1252'))[0].last).toBe(last)
  })
})

describe("an API's reply", () => {
  const reply = (beside) => JSON.stringify({ data: [{ no: '1' }, { no: '2' }], ...beside })

  test.each([
    { totalResults: 250 },
    { meta: { total_count: 3 } },
    { '@odata.count': 9 },
    { has_more: true },
    { done: false },
    { page: 1, total_pages: 2 },
    { offset: 50 },
    { nextPageToken: 'x' },
    { response_metadata: { next_cursor: 'x' } },
    { _links: { next: { href: '/2' } } },
    { links: [{ rel: 'next', href: '/2' }] },
    { previous: '/1', next: null },
    { continuationToken: 'x' },
  ])('with %j is one page of several', (beside) => {
    expect(refused(reply(beside)).message).toContain('one page')
  })

  test.each([
    { totalResults: 2, startIndex: 1, itemsPerPage: 50 },
    { page: 1, total_pages: 1, per_page: 100, offset: 0 },
    { pageInfo: { hasNextPage: false, endCursor: 'x' } },
    { next: null, links: [{ rel: 'self', href: '/1' }], account: '77' },
  ])('with %j is whole', (beside) => {
    expect(accountsIn(reply(beside))).toHaveLength(2)
  })
})

test.each([
  ['commas in a file of semicolons', 'id;sn;boss\n1;A;CN=B,OU=C,DC=d,DC=e\n2;F;CN=B,OU=C,DC=d,DC=e\n'],
  ['a list wider than the header', 'id,sn,boss\n1,A,a;b\n2,F,a;b;c;d;e;f\n'],
  ['a title of two cells', 'Staff,May,\n\nid,sn,boss\n1,A,B\n2,F,\n'],
])('with no column to go by, the header is found despite %s', (_, csv) => {
  const { columns, rows } = tableIn({ path: 'hr', shown: 'hr' }, Buffer.from(csv), { required: [] })

  expect([columns, rows.length]).toEqual([['id', 'sn', 'boss'], 2])
})

test('a key that fusion.json has twice is named, at any depth', () => {
  const config = JSON.stringify(SMALL_CONFIG).replace('"sources":{', '"sources":{\n"HR":{},\n')

  expect(refusalOf(() => opened({ 'fusion.json': config }))).toMatchObject({
    row: 3,
    message: saying('"HR" is given twice'),
  })
})
