// What a name in a slot or a condition refers to.
import { type Attributes, isRecord } from '../../model/attributes'
import { characterCount } from '../../values/characters'
import { didYouMean } from '../../values/nearest'
import { fail } from '../../values/value-error'
import { isEmpty, looseValue, namesLike, sourcesLike } from '../loose-names'
import type { Compilation } from './compilation'
import type { Run } from './run'
import type { Name } from './syntax'

/** Gives the value as it is stored, so a list is still a list. */
export type Reader = (run: Run) => unknown

const ALIASED = /^\$([^.$]+)(?:\$(?:in|out))?\.(.+)$/s
const COUNTER = /^\$?(counter|uniqueCounter)$/
const VARIABLES = ['identity', 'previous', 'account']
/** The connector writes these only as it sends the account. Until then, the scope knows them. */
const DERIVED = ['originSource', 'originAccount', 'statuses', 'actions', 'reviews']

const WOULD_BE = new Map<string, Reader>([
  ['sys_attr__would_be_value', (run) => run.wouldBe()],
  ['sys_attr__would_be_value_len', (run) => characterCount(run.wouldBe())],
])

export function compileName(node: Name, compilation: Compilation): Reader {
  const { name, at } = node
  const { site, cursor } = compilation
  if (name.startsWith('sys_attr__')) return compileSystemName(node, compilation)
  if (site.isUnique && COUNTER.test(name)) return compileCounter(compilation)
  if (!name.startsWith('$')) return compilePlainName(name, compilation)

  const [, alias = '', attribute = ''] =
    ALIASED.exec(name) ??
    cursor.fail(`write an attribute without $, or after its source, as in {$hr.department}`, at)

  const variable = alias.toLowerCase()
  if (variable === 'target') return compileAttribute(attribute, compilation)
  if (VARIABLES.includes(variable)) {
    compilation.facts.reads.add(variable)
    return ({ scope }) => looseValue(attributesIn(scope(variable)), attribute)
  }

  const sources = sourcesLike(alias, site.library.sources)
  if (sources.length > 0) return readerOfSource(alias, sources, attribute)

  const hint = didYouMean(alias, ['target', ...VARIABLES, ...site.library.sources], '$')
  return cursor.fail(`$${alias} is no managed source.${hint}`, at)
}

function compileSystemName({ name, at }: Name, { cursor, place, branch }: Compilation): Reader {
  if (name === 'sys_attr__is_mover')
    cursor.fail(
      `${name} does not exist here. Compare with what is stored: department ne $previous.department`,
      at,
    )

  const read =
    WOULD_BE.get(name) ?? cursor.fail(`${name} is unknown.${didYouMean(name, WOULD_BE.keys())}`, at)
  if (place !== 'condition') cursor.fail(`${name} belongs in a condition`, at)
  branch.readsWouldBe = true
  return read
}

function compileCounter({ facts, branch }: Compilation): Reader {
  facts.reads.add('counter')
  facts.inspects.add('counter')
  branch.readsCounter = true

  return (run) => {
    run.isNumbered = true
    return run.number ?? run.scope('counter')
  }
}

/** `HR.department` is the source's, unless an attribute has the whole name. */
function compilePlainName(name: string, compilation: Compilation): Reader {
  for (const { index: dot } of name.matchAll(/\./g)) {
    const alias = name.slice(0, dot).replace(/\$(in|out)$/, '')
    const sources = sourcesLike(alias, compilation.site.library.sources)
    if (sources.length === 0) continue

    const ofSource = readerOfSource(alias, sources, name.slice(dot + 1))
    return (run) => looseValue(run.subject.values, name) ?? ofSource(run)
  }
  return compileAttribute(name, compilation)
}

function compileAttribute(name: string, { site, facts }: Compilation): Reader {
  // Listed as the config spells them, so that the planner sees which definition feeds which.
  const made = namesLike(name, site.library.attributes)
  for (const read of made.length > 0 ? made : [name]) facts.reads.add(read)

  if (DERIVED.includes(name)) return ({ scope }) => scope(name)
  return ({ subject }) => looseValue(subject.values, name)
}

function readerOfSource(alias: string, [source, rival]: readonly string[], attribute: string): Reader {
  if (rival)
    return () => fail(`"${alias}" could be the source "${source}" or "${rival}". Write the exact name`)

  return ({ subject }) => {
    for (const account of subject.accounts) {
      const value = account.source.name === source ? looseValue(account.attributes, attribute) : undefined
      if (!isEmpty(value)) return value
    }
    return undefined
  }
}

function attributesIn(value: unknown): Attributes {
  return isRecord(value) ? value : {}
}
