import { describe, expect, test } from 'vitest'
import { openWithState } from '../../src/offline/opening'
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
