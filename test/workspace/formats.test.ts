import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { feedSources } from '../../src/sandbox/feed'
import { Tenant } from '../../src/sandbox/tenant'
import { readTruth } from '../../src/workspace/truth'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'
import { opened, refusalOf } from './opening'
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
  "JSON in an API's wrapper": (csv) => JSON.stringify({ count: 2, value: objects(csv) }),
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
    4,
    'Part of the file',
  ],
  ['another code page', iconv.encode('no,first,last\n1,Наталья,B\n', 'windows-1251'), 2, 'UTF-8'],
  ['a row under a title', `sep=,\nStaff\n\n${HR}001,A,B\n`, 7, 'as in row 5'],
  ['JSON cut short', '[\n{"no": "1"},\n{"no": "2"', 3, 'cut short'],
  ['a repeated JSON key', '{"no": "1"}\n{"no": "2", "no": "3"}', 2, 'twice'],
  ['a list for an id', '[{"no": ["1", "2"]}]', 1, 'is a list'],
  ['one page of a reply', '{"value": [{"no": 1}], "@odata.nextLink": "page2"}', 1, 'one page'],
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
    [{ number: '12345678901234567' }, '12345678901234567'],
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

  test('gives the sheet that is named, or else the visible one', () => {
    const book = workbook({ May: [['no'], ['5']], June: [['no'], ['6']] }, { hidden: ['May'] })

    expect(accountsIn(book)).toEqual([{ no: '6' }])
    expect(accountsIn(book, withEntry({ sheet: 'may' }))).toEqual([{ no: '5' }])
  })
})
