import { describe, expect, test } from 'vitest'
import { compileVelocity } from '../../src/expression/velocity/compile'
import { evaluate, render } from '../support/render'

const data = () => ({ text: 'abc', list: ['b', 'a'], map: { key: 'value', inner: { key: 1 } } })

describe('a template cannot reach the process, a constructor or a prototype', () => {
  const roots = ['$text', '$list', '$map', '$Math', '$JSON', '$Datefns.now()', '$Math.PI']
  const members = [
    '.constructor',
    '.__proto__',
    '.prototype',
    '["constructor"]',
    '.get("constructor")',
    '.getConstructor()',
    '.__lookupGetter__("__proto__")',
    '.eval("1")',
    '.valueOf.call()',
  ]

  test.each([
    '$process',
    '$global',
    '$globalThis',
    '$require("fs")',
    '$constructor',
    '$__proto__',
    '$Math.floor',
  ])('%s', (source) => {
    expect(render(source, data())).toBe('<unresolved>')
  })

  test.each(roots)('through %s', (root) => {
    for (const member of members)
      expect(render(`#set($x = ${root}${member})#if($x)reached#end`, data())).toBe('')
  })

  test('nor write to one', () => {
    render(
      '#set($m = {})#set($m.__proto__.polluted = 1)#set($x = $m.put("__proto__", {"polluted": 1}))#set($l = [])#set($l.__proto__ = $m)',
    )

    expect([{}.polluted, [].polluted]).toEqual([undefined, undefined])
  })
})

test.each([
  '#set($map.key = "changed")#set($map.inner.key = 2)#set($list[0] = "changed")',
  '$!list.add("x")$!list.push("x")$!list.remove(0)$!list.pop()$!list.sort()$!list.reverse()$!list.fill(1)',
  '$!map.put("key", 1)$!map.set("key", 1)$!map.setKey(1)$!map.remove("key")',
  '#set($own = [$list])#set($x = $own[0].add("x"))#set($text = "changed")',
])('a template cannot change its input: %s', (source) => {
  const variables = data()

  expect(evaluate(source, variables).kind).toBe('text')
  expect(variables).toEqual(data())
})

test('a template keeps nothing from one render to the next', () => {
  const template = compileVelocity('$!seen#set($seen = "before")#set($Math.PI = 3)$Math.PI.toFixed(2)#stop()')
  const once = () => template.evaluate(() => undefined, 0).text

  expect([once(), once()]).toEqual(['3.14', '3.14'])
})

test.each([
  [
    'nested loops',
    '#foreach($a in [1..900])#foreach($b in [1..900])#foreach($c in [1..900])#end#end#end',
    'steps',
  ],
  ['a huge range', '#foreach($a in [1..2000000000])#end', '100000 characters or items'],
  ['a macro that calls itself', '#macro(again)#again()#end#again()', 'levels deep'],
  ['a block that prints itself', '#define($me)$me#end$me', 'levels deep'],
  ['a list that holds itself', '#set($l = [])#set($x = $l.add($l))$l', 'levels deep'],
  ['doubling text', '#set($s = "ab")#foreach($i in [1..60])#set($s = "$s$s")#end', '100000 characters'],
  [
    'doubling lists',
    '#set($l = [1])#foreach($i in [1..40])#set($l = [$l, $l])#end$JSON.stringify($l)',
    /steps|characters/,
  ],
  ['repeat', '$text.repeat(999999999)', '100000 characters'],
  ['padding', '$text.padStart(999999999)', '100000 characters'],
  ['replacing', '#set($s = $text.repeat(9000))$s.replaceAll("", $s)', '100000 characters'],
  ['a runaway regex', '$text.padStart(60, "a").match("^(a+)+$")', 'regular expression'],
])('a template cannot run for ever: %s', (_, source, limit) => {
  const result = evaluate(source, data())

  expect(result.kind).toBe('error')
  expect(result.message).toMatch(limit)
})

test('many unclosed blocks are refused, though the parser would repeat each', () => {
  expect(() => compileVelocity('#if($a)x'.repeat(200))).toThrow('has no #end')
})

describe('data is never evaluated', () => {
  const variables = { payload: '#set($x = 6 * 7)$x' }

  test.each([
    '$payload',
    '#set($s = "$payload")$s',
    '#macro(show $v)$v#end#show($payload)',
    '$payload.trim()',
  ])('%s', (source) => {
    expect(render(source, variables)).toBe(variables.payload)
  })

  test.each(['#eval($payload)', '#evaluate($payload)', '#parse($payload)', '#include("package.json")'])(
    '%s',
    (source) => {
      expect(render(source, variables)).toBe('<unresolved>')
    },
  )
})
