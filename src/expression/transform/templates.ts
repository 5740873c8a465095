// Most strings in a transform are Velocity templates.
import { isRecord, valueOf } from '../../model/attributes'
import { fail } from '../../values/value-error'
import { type Expression, ExpressionSyntaxError } from '../expression'
import { assertLength } from '../limits'
import { compileVelocity } from '../velocity/compile'
import { parseTemplate } from '../velocity/parse'
import type { Node } from '../velocity/syntax'
import { type Compilation, orRefusal, refuse } from './compilation'
import { IdentityBean } from './identity-bean'
import { javaDialect } from './java-dialect'
import { type Run, type Value, orNull } from './run'

/** Gives null or nothing for a reference with no value. */
type Reference = (run: Run) => unknown

/** `at` is the length of what has been printed before it. */
export type Part = (run: Run, at: number) => string | null

/** These are lists and maps, which only Velocity can print or look into. */
const COLLECTIONS = ['identity', 'accounts', 'sources', 'account', 'previous', 'isUnique']

export function compileTemplate(source: string, compilation: Compilation): Value {
  if (!/[$#]/.test(source)) return () => source

  const { facts, isOutermost } = compilation
  const template = asVelocity(source, compilation)
  const references = new Map([...template.reads].map((name) => [name, compileReference(name, compilation)]))

  for (const warning of template.warnings) facts.warnings.add(warning)
  facts.isRandom ||= template.isRandom
  facts.followsClock ||= template.followsClock
  if (references.has('counter') && (!isOutermost || template.inspects.has('counter')))
    facts.inspects.add('counter')

  return (
    withoutVelocity(parseTemplate(source), references, isOutermost) ??
    ((run) => {
      const result = template.evaluate((name) => references.get(name)?.(run) ?? undefined, run.now)
      if (result.kind === 'error') fail(result.message)
      if (result.kind === 'unresolved') run.missing = result.reference
      else if (isOutermost) run.counterAt = result.counterAt
      return result.kind === 'text' ? result.text : null
    })
  )
}

function asVelocity(source: string, compilation: Compilation): Expression {
  const { site, facts, variables } = compilation
  const dialect = javaDialect(facts, variables.has)

  return orRefusal(compilation, () => {
    try {
      return compileVelocity(source, { isUnique: site.isUnique, dialect })
    } catch (error) {
      if (error instanceof ExpressionSyntaxError) refuse(error.message, compilation)
      throw error
    }
  })
}

function compileReference(name: string, { site, facts, variables }: Compilation): Reference {
  const variable = variables.get(name)
  if (variable) return variable

  facts.reads.add(name === 'oldValue' ? 'previous' : name)
  if (name === 'identity') return (run) => new IdentityBean(run, run.subject.identity)
  if (COLLECTIONS.includes(name) || (name === 'counter' && site.isUnique)) return ({ scope }) => scope(name)
  if (name !== 'oldValue') return ({ scope }) => orNull(scope(name))

  return ({ scope }) => {
    const previous = scope('previous')
    return isRecord(previous) ? orNull(valueOf(previous, site.name)) : null
  }
}

/** Most templates are only text and plain references, and need none of Velocity's state. */
function withoutVelocity(
  nodes: readonly Node[],
  references: ReadonlyMap<string, Reference>,
  isOutermost: boolean,
): Value | undefined {
  const parts = nodes.flatMap((node) => plainPart(node, references, isOutermost) ?? [])
  return parts.length === nodes.length ? joinedParts(parts) : undefined
}

/** Null if any part is. */
export function joinedParts(parts: readonly Part[]): Value {
  return (run) => {
    let text = ''
    for (const part of parts) {
      const printed = part(run, text.length)
      if (printed === null) return null
      text += printed
    }
    assertLength(text.length)
    return text
  }
}

function plainPart(
  node: Node,
  references: ReadonlyMap<string, Reference>,
  isOutermost: boolean,
): Part | undefined {
  if (typeof node === 'string') return () => node
  if (Array.isArray(node) || node.type !== 'references' || node.path || node.args !== undefined)
    return undefined

  const name = node.id === 'uniqueCounter' && !references.has(node.id) ? 'counter' : node.id
  const read = references.get(name)
  if (!read || COLLECTIONS.includes(name)) return undefined

  const marksPlace = isOutermost && name === 'counter'
  return (run, at) => {
    if (marksPlace) run.counterAt = at
    const value = read(run)
    if (typeof value === 'string') return value
    if (node.leader === '$!') return ''

    run.missing = `$${node.id}`
    return null
  }
}
