import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ExpressionSyntaxError } from '../../src/expression/expression'
import { compileVelocity } from '../../src/expression/velocity/compile'
import { evaluate, render } from '../support/render'

const MARA = {
  first: 'Mara',
  last: 'Jensen',
  grade: '7',
  teams: ['red', 'blue'],
  active: false,
  boss: { name: 'Theo', nick: null },
}

test.each([
  ['$first ${last}s', 'Mara Jensens'],
  ['$first.charAt(0)$last.toLowerCase().slice(0, 3) $last.length', 'Mjen 6'],
  ['[$!nick][$!boss.nick][$!first.nothing()]', '[][][]'],
  ['#set($a = $grade + 1)#set($b = $grade * 2)#set($c = -(1 + 2) / 2)$a $b $c', '71 14 -1.5'],
  ['#if($grade == 7 && !$active)yes#end', 'yes'],
  ['#if($nick)a#elseif($grade > 9)b#{else}c#end', 'c'],
  ['#foreach($team in $teams)$foreach.count:$team#if($foreach.hasNext) #end#end', '1:red 2:blue'],
  ['#foreach($a in [1..3])#foreach($b in [3..1])#if($b < $a)#break#end$b#end;#end', '321;32;3;'],
  ['$teams $teams.size() $teams[0] $teams.get(1) $teams.join("/")', '[red, blue] 2 red blue red/blue'],
  [
    '#set($m = {"k": 1})#set($old = $m.put("j", $first))#set($m.i = 2)$m $m.keySet()',
    '{k=1, j=Mara, i=2} [k, j, i]',
  ],
  ['$boss.getName() $boss["name"] $boss.get("Name")', 'Theo Theo Theo'],
  ['#macro(twice $x)$x$x#end#twice($grade)', '77'],
  ['#macro(box)[$bodyContent]#end#@box()$first#end', '[Mara]'],
  ['#define($full)$first $last#end$full!', 'Mara Jensen!'],
  [`#set($a = "$first!")#set($b = '$first!')$a $b`, 'Mara! $first!'],
  ['#set($unused = "$first $nick")fine', 'fine'],
  ['a#stop()b', 'a'],
  ['$last.match("^(J)en")[1] #[[$raw]]# #* note *#<&>', 'J $raw <&>'],
])('%s gives %s', (source, expected) => {
  expect(render(source, MARA)).toBe(expected)
})

test.each([
  '$first $nick',
  '$boss.nick',
  '$First',
  '$first.length()',
  '#set($s = "$first $nick")$s',
  '#set($s = $first + $nick)$s',
  '$first.concat($nick)',
  '#set($list = [$first, $nick])$list',
  '$Math',
])('%s is unresolved, and never template text or "undefined"', (source) => {
  expect(render(source, MARA)).toBe('<unresolved>')
})

test('an unresolved reference is named', () => {
  expect(evaluate('$first ${boss.title}', MARA)).toEqual({ kind: 'unresolved', reference: '${boss.title}' })
})

describe('a syntax error gives its position', () => {
  test.each([
    ['ab\n #if($a)x', 'line 2, column 2: this #if has no #end'],
    ['#if($a)x#end y#end', 'line 1, column 15: this #end closes nothing'],
    ['x#{else}y', 'line 1, column 2: this #else has no #if'],
    ['#set($a = )', 'line 1, column 10: unexpected ")"'],
    ['#set($a = "${b")', 'in the string "${b"'],
    ['$a.concat(1', 'line 1, column 12: a bracket'],
  ])('%j', (source, message) => {
    expect(() => compileVelocity(source)).toThrow(message)
  })
})

test('a template lists what it reads, and warns of likely slips', () => {
  const template = compileVelocity(
    '#set($i = $first)#foreach($t in $teams)$t#end$i.length()$a-$Normalize.nme($b)',
  )

  expect([...template.reads]).toEqual(['first', 'teams', 'a-', 'b'])
  expect(template.warnings.join('\n')).toMatch(/\.length without brackets.*Did you mean "name".*\$\{a\}-/s)
})

test('any text either compiles and evaluates, or is a syntax error', () => {
  const piece = fc.constantFrom(
    ...'#if( #foreach( #set( #macro( #end #else ) ( $a $! { } [ ] .. in = " \' . , 1 x \\ ## \n'.split(' '),
    ' ',
  )
  const isHandled = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    try {
      return ['text', 'unresolved', 'error'].includes(evaluate(pieces.join(''), { a: [1] }).kind)
    } catch (error) {
      return error instanceof ExpressionSyntaxError
    }
  })
  expect(fc.check(isHandled, { seed: 1, numRuns: 2000 }).counterexample).toBeNull()
})
