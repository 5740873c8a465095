import { describe, expect, test } from 'vitest'
import { openWithState } from '../../src/workspace/fuse'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

function warningsOf(settings, files = {}) {
  const { options, watcher, warnings } = inProcess({
    'fusion.json': { ...SMALL_CONFIG, ...settings },
    ...files,
  })
  openWithState(options, watcher)
  return warnings
}

describe('a source that writes in another letter case', () => {
  const files = { 'hr.csv': 'no,first,sn\n001,Mara,JENSEN\n002,Theo,OKORO\n' }
  const attributeMaps = [{ newAttribute: 'last', existingAttributes: ['sn'] }]
  const warningsWith = (rule, settings = {}) =>
    warningsOf(
      { attributeMaps, matchingConfigs: [{ attribute: 'last', algorithm: 'dice', ...rule }], ...settings },
      files,
    )

  test.each(['jaro-winkler', 'dice'])('is a warning under %s, with a value of each side', (algorithm) => {
    expect(warningsWith({ algorithm })).toEqual([
      expect.stringMatching(
        /matchingConfigs\[0\]\.ignoreCase: .*HR \("JENSEN"\) and the identities \("Jensen"\)/,
      ),
    ])
  })

  test.each([
    ['ignoreCase', { ignoreCase: true }, {}],
    ['an algorithm that sets case aside', { algorithm: 'name-matcher' }, {}],
    ['the learned model', {}, { matchModel: 'learned' }],
    [
      'a transform',
      {},
      { normalAttributeDefinitions: [{ name: 'last', expression: '$last', case: 'lower' }] },
    ],
    [
      'a template',
      {},
      { normalAttributeDefinitions: [{ name: 'last', expression: '$Normalize.name($last)' }] },
    ],
  ])('is none with %s', (_, rule, settings) => {
    expect(warningsWith(rule, settings)).toEqual([])
  })

  test('is found beside definitions that need a whole run', () => {
    const normalAttributeDefinitions = [
      { type: 'accountAttribute', attributes: { sourceName: 'HR', attributeName: 'sn' } },
      { type: 'reference', attributes: { id: 'Shared' } },
      { type: 'static', attributes: { value: '$identity.getManager().getName()' } },
    ].map((expression, at) => ({ name: `t${at}`, language: 'transform', expression }))
    const namedExpressions = [
      { name: 'Shared', expression: { type: 'identityAttribute', attributes: { name: 'first' } } },
    ]

    expect(warningsWith({}, { normalAttributeDefinitions, namedExpressions }).join()).toContain('ignoreCase')
  })

  test('is not one stray value', () => {
    const hr = 'no,first,last\n1,A,Berg\n2,B,Lund\n3,C,Moss\n4,D,Ruiz\n5,E,NG\n'

    expect(warningsOf({}, { 'hr.csv': hr })).toEqual([])
  })
})

describe('under the learned model', () => {
  const comparing = (...names) => ({
    matchModel: 'learned',
    matchingConfigs: [{ attribute: 'unused', algorithm: 'dice' }],
    matchAttributes: names.map((attribute) => ({ attribute })),
  })

  test('a mistyped attribute suggests the nearest, and an unused rule is not looked at', () => {
    expect(warningsOf(comparing('first', 'lsat'))).toEqual([
      expect.stringMatching(/matchAttributes\[1\].*Did you mean "last"/),
    ])
  })

  test('the identities may lack an attribute, unless they spell it another way', () => {
    const files = { 'hr.csv': 'no,first,last,email,lasts\n1,Wen,Liu,w@example.com,Liu\n' }

    expect(warningsOf(comparing('first', 'last', 'email'), files)).toEqual([])
    expect(warningsOf(comparing('first', 'lasts'), files)).toEqual([
      expect.stringContaining('Did you mean "last"'),
    ])
  })
})
