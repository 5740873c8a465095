// Compiles references, literals and arithmetic to functions that give a value.
import { didYouMean } from '../../values/nearest'
import { ExpressionSyntaxError } from '../expression'
import { type Compilation, variableNamed } from './compilation'
import { HELPERS } from './built-ins'
import { callMethod, readProperty } from './members'
import { BINARY_OPERATORS } from './operators'
import type { Render } from './render'
import type { Arguments, Operand, PathStep, Reference } from './syntax'
import { Callable, toPrimitive } from './values'

export type Getter = (render: Render) => unknown

/** Habits from Java's Velocity, and what to write here. */
const JAVA_METHODS = new Map([
  ['length', '.length without brackets'],
  ['contains', '.includes()'],
  ['equals', '=='],
  ['equalsIgnoreCase', '== after .toLowerCase()'],
  ['isEmpty', '#if(!$value)'],
  ['matches', '.match()'],
])

export function compileOperand(node: Operand, compilation: Compilation): Getter {
  switch (node.type) {
    case 'references':
      return compileReference(node, compilation)
    case 'math':
      return compileOperation(node.operator, compileAll(node.expression, compilation))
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

function compileRoot({ id, args, path }: Reference, compilation: Compilation): Getter {
  const helper = compilation.locals.has(id) ? undefined : HELPERS.get(id)
  if (helper) {
    const [call] = path ?? []
    if (call?.type === 'method' && !helper.functions.has(call.id)) {
      compilation.warnings.add(
        `$${id} has no function ${call.id}.${didYouMean(call.id, helper.functions.keys())}`,
      )
    }
    return () => helper
  }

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

function compileStep(step: PathStep, compilation: Compilation): (target: unknown, render: Render) => unknown {
  if (step.type === 'method') {
    compilation.isRandom ||= step.id === 'random'
    const instead = JAVA_METHODS.get(step.id)
    if (instead)
      compilation.warnings.add(`.${step.id}() is Java's, and gives nothing here. Write ${instead}.`)

    const getters = compileAll(step.args, compilation)
    return (target, render) => {
      const args = getters.map((get) => get(render))
      return callMethod(target, step.id, args, render)
    }
  }

  const key = compileKey(step, compilation)
  return (target, render) => readProperty(target, key(render))
}

export function compileKey(step: PathStep, compilation: Compilation): Getter {
  return step.type === 'index' ? compileOperand(step.id, compilation) : () => step.id
}

function compileOperation(operator: string, [left, right]: Getter[]): Getter {
  if (left && !right) {
    if (operator === 'parenthesis') return left
    if (operator === 'not') return (render) => !left(render)
    if (operator === 'minus') return compileOperation('-', [() => 0, left])
  }
  if (left && right) {
    if (operator === '&&') return (render) => left(render) && right(render)
    if (operator === '||') return (render) => left(render) || right(render)

    const apply = BINARY_OPERATORS.get(operator)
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
