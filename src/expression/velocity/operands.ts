// Compiles references, literals and arithmetic to functions that give a value.
import { didYouMean } from '../../values/nearest'
import { ExpressionSyntaxError } from '../expression'
import { LIMITS } from '../limits'
import { type Compilation, variableNamed } from './compilation'
import { noteDateRead } from './date-reads'
import type { Helper } from './helpers/helper'
import { readProperty } from './members'
import type { Render } from './render'
import type { Arguments, Operand, PathStep, Reference } from './syntax'
import { Callable, toPrimitive } from './values'

export type Getter = (render: Render) => unknown

export function compileOperand(node: Operand, compilation: Compilation): Getter {
  switch (node.type) {
    case 'references':
      return compileReference(node, compilation)
    case 'math': {
      if (++compilation.chained > LIMITS.chain)
        throw new ExpressionSyntaxError(
          `it chains more than ${LIMITS.chain} operators. For many values, use .includes() on a list`,
        )
      const operation = compileOperation(node.operator, node.expression, compilation)
      compilation.chained--
      return operation
    }
    case 'array':
      return node.isRange ? compileRange(node.value, compilation) : compileList(node.value, compilation)
    case 'map':
      return compileMap(node.value ?? {}, compilation)
    case 'string': {
      if (!node.isEval || !/[$#]/.test(node.value)) return () => node.value
      const template = compilation.compileQuoted(node.value)
      return (render) => render.capture(template)
    }
    case 'integer':
    case 'decimal':
      return () => Number(node.value)
    case 'bool':
      return () => (node.value === 'null' ? null : node.value === 'true')
    default:
      return () => node.value
  }
}

export function compileAll(nodes: Arguments, compilation: Compilation): Getter[] {
  return (nodes || []).map((node) => compileOperand(node, compilation))
}

export function compileReference(
  node: Reference,
  compilation: Compilation,
  { isOnlyPrinted = false } = {},
): Getter {
  const id = variableNamed(node.id, compilation)
  if (!isOnlyPrinted) compilation.inspects.add(id)

  for (const warning of compilation.dialect.check(node, compilation.locals.has(id)))
    compilation.warnings.add(warning)

  const root = compileRoot({ ...node, id }, compilation)
  const path = (node.path ?? []).map((step) => compileStep(step, compilation))

  return (render) => {
    render.budget.step(1 + path.length)
    let value = root(render)
    for (const step of path) {
      if (value === undefined || value === null) return undefined
      value = step(value, render)
    }
    return value
  }
}

function compileRoot(node: Reference, compilation: Compilation): Getter {
  const { id, args } = node
  const helper = compilation.locals.has(id) ? undefined : compilation.dialect.helpers.get(id)
  const ofHelper = helper && compileHelper(helper, node, compilation)
  if (ofHelper) return ofHelper

  if (!compilation.locals.has(id)) compilation.reads.add(id)
  if (args !== undefined) {
    const getters = compileAll(args, compilation)
    return (render) => {
      const callable = render.read(id)
      return callable instanceof Callable ? callable.call(getters.map((get) => get(render))) : undefined
    }
  }

  const blockName = `$${id}`
  return (render) => {
    const block = render.block(blockName)
    const value = block ? render.capture(block.body) : render.read(id)
    return typeof value === 'function' ? undefined : value
  }
}

/** Nothing if the reference is to an attribute that has the helper's name. */
function compileHelper(
  helper: Helper,
  { id, args, path }: Reference,
  compilation: Compilation,
): Getter | undefined {
  const { itself } = helper.extras
  if (itself && args !== undefined) {
    const getters = compileAll(args, compilation)
    return (render) =>
      itself.call(
        getters.map((get) => get(render)),
        render,
      )
  }

  const [step] = path ?? []
  const called = step?.type === 'method' ? step.id : undefined
  const { forBirthDates } = helper.extras
  if (forBirthDates && step?.type === 'method' && called === 'date' && noteDateRead(step.args, compilation))
    return () => forBirthDates
  if (called !== undefined && helper.functions.has(called)) return () => helper
  if (itself) return undefined

  if (called !== undefined)
    compilation.warnings.add(
      `$${id} has no function ${called}.${didYouMean(called, helper.functions.keys())}`,
    )
  return () => helper
}

function compileStep(step: PathStep, compilation: Compilation): (target: unknown, render: Render) => unknown {
  if (step.type === 'method') {
    compilation.isRandom ||= step.id === 'random'
    compilation.followsClock ||= step.id === 'now'
    const { dialect } = compilation
    const getters = compileAll(step.args, compilation)
    return (target, render) => {
      const args = getters.map((get) => get(render))
      return dialect.callMethod(target, step.id, args, render)
    }
  }

  const key = compileKey(step, compilation)
  return (target, render) => readProperty(target, key(render))
}

export function compileKey(step: PathStep, compilation: Compilation): Getter {
  return step.type === 'index' ? compileOperand(step.id, compilation) : () => step.id
}

function compileOperation(operator: string, operands: Operand[], compilation: Compilation): Getter {
  if (operator === 'minus')
    return compileOperation('-', [{ type: 'integer', value: '0' }, ...operands], compilation)

  const [left, right] = compileAll(operands, compilation)
  if (left && !right) {
    if (operator === 'parenthesis') return left
    if (operator === 'not') return (render) => !left(render)
  }
  if (left && right) {
    if (operator === '&&') return (render) => left(render) && right(render)
    if (operator === '||') return (render) => left(render) || right(render)

    const apply = compilation.dialect.operator(operator, operands)
    if (apply) return (render) => apply(left(render), right(render), render.budget)
  }
  throw new ExpressionSyntaxError(`unknown operator "${operator}"`)
}

function compileList(items: Operand[], compilation: Compilation): Getter {
  const getters = compileAll(items, compilation)
  return (render) => render.own(getters.map((get) => get(render)))
}

function compileMap(entries: Record<string, Operand>, compilation: Compilation): Getter {
  const getters = Object.entries(entries).map(
    ([key, node]) => [key, compileOperand(node, compilation)] as const,
  )
  return (render) => {
    // With no prototype, no key has a special meaning.
    const map = Object.create(null) as Record<string, unknown>
    for (const [key, get] of getters) map[key] = get(render)
    return render.own(map)
  }
}

function compileRange(ends: (string | number | Reference)[], compilation: Compilation): Getter {
  const getters = ends.map((end): Getter =>
    typeof end === 'object' ? compileReference(end, compilation) : () => end,
  )

  return (render) => {
    const [from = NaN, to = NaN] = getters.map((get) =>
      Math.trunc(Number(toPrimitive(get(render), render.budget))),
    )
    if (Number.isNaN(from) || Number.isNaN(to)) return []

    const length = Math.abs(to - from) + 1
    render.budget.allowLength(length)
    return render.own(Array.from({ length }, (_, offset) => (from < to ? from + offset : from - offset)))
  }
}
