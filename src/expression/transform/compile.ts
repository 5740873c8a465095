// ISC's transforms, as they are stored in a tenant or in a field of a create profile.
import { isTrue } from '../../model/attributes'
import { wholeNumber } from '../../values/whole-number'
import { lengthAfterCounter } from '../counter-place'
import type { CompiledText, Evaluation, Expression } from '../expression'
import { Facts } from '../facts'
import type { Scope } from '../scope'
import type { Site } from '../site'
import { type Compilation, NO_VARIABLES, type Whole, orRefusal } from './compilation'
import { type JsonObject, attributesOf, isObject, parseJson } from './json'
import { ignoringErrors } from './operations/logic'
import { Run, type Value, orNull } from './run'
import { compileOne } from './transforms'
import { generatorPatterns } from './username-patterns'

export function compileTransform(source: string, site: Site): CompiledText {
  const json = parseJson(source)
  const field = isObject(json) && json.has('transform') ? json : undefined
  const root = field ? (field.get('transform') ?? null) : json
  const fieldAttributes = attributesOf(field)

  const whole = { transforms: 0, asksRefresh: false }
  const start = () => startOf(site, whole, field ? 'transform' : '')
  const generated = site.isUnique ? generatorPatterns(root, fieldAttributes, start()) : undefined

  const [first, ...others] = (generated ?? [(compilation: Compilation) => compileOne(root, compilation)]).map(
    (pattern) => {
      const compilation = start()
      return { value: pattern(compilation), facts: compilation.facts }
    },
  )
  const maxSize = limitIn(fieldAttributes, 'cloudMaxSize')
  const asUsed = {
    ...site,
    refreshes: site.refreshes || whole.asksRefresh,
    hasMaxLength: site.hasMaxLength || Boolean(maxSize),
  }
  const finish = ({ value, facts }: NonNullable<typeof first>) => expressionOf(source, value, facts, asUsed)

  return {
    patterns: [finish(first!), ...others.map(finish)],
    isUsernameGenerator: generated !== undefined,
    maxSize,
    maxUniqueChecks: limitIn(fieldAttributes, 'cloudMaxUniqueChecks'),
    asksSourceCheck: generated !== undefined && isTrue(attributesOf(root).get('sourceCheck')),
    asksRefresh: whole.asksRefresh,
  }
}

function limitIn(attributes: JsonObject, key: string): number | undefined {
  const json = attributes.get(key)
  if (!json) return undefined
  return orRefusal({ path: `attributes.${key}` }, () => wholeNumber(0)(typeof json === 'string' ? json : ''))
}

function startOf(site: Site, whole: Whole, path: string): Compilation {
  const facts = new Facts()

  function implicitInput(): Value {
    facts.reads.add(site.name)
    return (run) => {
      const input = orNull(run.scope(site.name))
      if (input === null) run.missing = `its input, the mapped "${site.name}",`
      return input
    }
  }
  return {
    site,
    facts,
    whole,
    path,
    implicitInput,
    depth: 0,
    isOutermost: true,
    variables: NO_VARIABLES,
    open: [],
    compileTransform: compileOne,
  }
}

function expressionOf(source: string, value: Value, facts: Facts, site: Site): Expression {
  const findsPlace = site.hasMaxLength && facts.inspects.has('counter') && !facts.isRandom

  return facts.expression(source, site, (scope, now, trace): Evaluation => {
    const run = new Run(scope, now, trace)
    const text = value(run)
    if (text === null) return { kind: 'unresolved', reference: run.missing ?? "the transform's result" }
    if (run.counterAt !== undefined || !findsPlace) return { kind: 'text', text, counterAt: run.counterAt }

    const withCounter =
      (counter: string): Scope =>
      (name) =>
        name === 'counter' ? counter : scope(name)
    const after = lengthAfterCounter(
      (counter) => ignoringErrors(value)(new Run(withCounter(counter), now)) ?? undefined,
    )
    const counterAt =
      after === undefined ? undefined : Math.max(0, text.length - after - String(scope('counter')).length)
    return { kind: 'text', text, counterAt }
  })
}
