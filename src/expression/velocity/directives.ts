// Compiles text and directives to functions that print.
import { ExpressionSyntaxError } from '../expression'
import { type Compilation, variableNamed } from './compilation'
import { Budget, LIMITS } from '../limits'
import { writeProperty } from './members'
import { type Getter, compileAll, compileKey, compileOperand, compileReference } from './operands'
import { syntaxErrorAt, textOfReference } from './parse'
import type { Instruction } from './render'
import type { Arguments, Block, Directive, Node, Operand, Reference } from './syntax'
import { display, isMap } from './values'

const NOTHING: Instruction = () => {}

export function compileNodes(nodes: Node[], compilation: Compilation): Instruction {
  const instructions = nodes.map((node): Instruction => {
    if (typeof node === 'string') return (render) => render.print(node)
    return Array.isArray(node) ? compileBlock(node, compilation) : compileDirective(node, compilation)
  })

  return (render) => {
    render.budget.step(1 + instructions.length)
    for (const instruction of instructions) {
      if (render.leaving) return
      instruction(render)
    }
  }
}

function compileNested(nodes: Node[], compilation: Compilation): Instruction {
  if (++compilation.depth > LIMITS.depth) {
    throw new ExpressionSyntaxError(`blocks are nested more than ${LIMITS.depth} deep`)
  }
  const body = compileNodes(nodes, compilation)
  compilation.depth--
  return body
}

/** For text that may end up in a value. */
export function compileCaptured(nodes: Node[], compilation: Compilation): Instruction {
  compilation.captures++
  const body = compileNested(nodes, compilation)
  compilation.captures--
  return body
}

function compileDirective(node: Directive, compilation: Compilation): Instruction {
  switch (node.type) {
    case 'references':
      return compilePrint(node, compilation)
    case 'set':
      return compileSet(node.equal, compilation)
    case 'macro_call':
      return compileMacroCall(node, compilation)
    case 'raw':
      return (render) => render.print(node.value)
    case 'break':
      return (render) => (render.leaving = 'loop')
    case 'comment':
      return NOTHING
    case 'else':
    case 'elseif':
      throw syntaxErrorAt(`this #${node.type} has no #if`, node.pos)
  }
}

function compilePrint(node: Reference, compilation: Compilation): Instruction {
  const isOnlyPrinted = !node.path && compilation.captures === 0
  const get = compileReference(node, compilation, { isOnlyPrinted })
  const isQuiet = node.leader === '$!'
  const isCounter = variableNamed(node.id, compilation) === 'counter' && !node.path
  const written = textOfReference(node)

  return (render) => {
    const text = display(get(render), render.budget)
    render.trace?.(written, text)
    if (isCounter) render.output.counterAt = render.output.text.length

    if (text !== undefined) render.print(text)
    else if (!isQuiet) render.output.unresolved ??= written
  }
}

function compileSet([target, value]: [Reference, Operand], compilation: Compilation): Instruction {
  const getValue = compileOperand(value, compilation)
  const path = target.path ?? []
  const lastStep = path.at(-1)
  if (!lastStep) {
    compilation.locals.add(target.id)
    return (render) => {
      const result = getValue(render)
      render.trace?.(`#set($${target.id})`, shown(result))
      render.assign(target.id, result)
    }
  }

  const getOwner = compileReference({ ...target, path: path.slice(0, -1) }, compilation)
  const getKey = compileKey(lastStep, compilation)
  return (render) => {
    // `#set($map.key = 1)` makes the map if there is none.
    if (render.read(target.id) === undefined)
      render.assign(target.id, render.own(Object.create(null) as object))
    writeProperty(getOwner(render), getKey(render), getValue(render), render)
  }
}

/** A trace must not spend from the budget, nor fail where the template would not. */
function shown(value: unknown): string | undefined {
  try {
    return display(value, new Budget())
  } catch {
    return undefined
  }
}

function compileBlock([head, ...nodes]: Block, compilation: Compilation): Instruction {
  switch (head.type) {
    case 'if':
      return compileIf(head.condition, nodes, compilation)
    case 'foreach':
      return compileLoop(head.to, compileOperand(head.from, compilation), nodes, compilation)
    case 'macro': {
      const parameters = (head.args ?? []).map(({ id }) => id)
      compilation.macros.add(head.id)
      const body = compileWithLocals([...parameters, 'bodyContent'], compilation, () =>
        compileCaptured(nodes, compilation),
      )
      return (render) => render.defineBlock(`#${head.id}`, { parameters, body })
    }
    case 'macro_body':
      return compileMacroCall(head, compilation, compileCaptured(nodes, compilation))
    case 'define': {
      compilation.locals.add(head.id)
      const body = compileCaptured(nodes, compilation)
      return (render) => render.defineBlock(`$${head.id}`, { parameters: [], body })
    }
    case 'noescape':
      return compileNested(nodes, compilation)
  }
}

function compileWithLocals(
  names: string[],
  compilation: Compilation,
  compile: () => Instruction,
): Instruction {
  const added = names.filter((name) => !compilation.locals.has(name))
  for (const name of added) compilation.locals.add(name)
  const body = compile()
  for (const name of added) compilation.locals.delete(name)
  return body
}

function compileIf(condition: Operand, nodes: Node[], compilation: Compilation): Instruction {
  let current: { condition?: Operand; nodes: Node[] } = { condition, nodes: [] }
  const parts = [current]
  for (const node of nodes) {
    if (
      typeof node === 'object' &&
      !Array.isArray(node) &&
      (node.type === 'elseif' || node.type === 'else')
    ) {
      current = { condition: node.type === 'elseif' ? node.condition : undefined, nodes: [] }
      parts.push(current)
    } else {
      current.nodes.push(node)
    }
  }

  const branches = parts.map((part) => ({
    holds: part.condition ? compileOperand(part.condition, compilation) : () => true,
    body: compileNested(part.nodes, compilation),
  }))
  return (render) => branches.find(({ holds }) => holds(render))?.body(render)
}

function compileLoop(
  variable: string,
  getItems: Getter,
  nodes: Node[],
  compilation: Compilation,
): Instruction {
  const body = compileWithLocals([variable, 'foreach', 'velocityCount'], compilation, () =>
    compileNested(nodes, compilation),
  )

  return (render) => {
    const collection = getItems(render)
    const items: unknown[] = Array.isArray(collection) || isMap(collection) ? Object.values(collection) : []
    render.budget.allowLength(items.length)

    const frame = new Map<string, unknown>()
    for (const [index, item] of items.entries()) {
      frame.set(variable, item)
      frame.set('foreach', { index, count: index + 1, hasNext: index + 1 < items.length })
      frame.set('velocityCount', index + 1)
      render.withFrame(frame, body)
      if (render.leaving) break
    }
    if (render.leaving === 'loop') render.leaving = undefined
  }
}

/** Only the template's own macros exist, so `#eval` and `#parse` can run neither data nor files. */
function compileMacroCall(
  { id, args }: { id: string; args?: Arguments },
  compilation: Compilation,
  content?: Instruction,
): Instruction {
  if (id === 'stop') return (render) => (render.leaving = 'template')
  if (!compilation.macros.has(id)) compilation.warnings.add(`#${id}() is no macro of this template.`)

  const getters = compileAll(args, compilation)
  return (render) => {
    const macro = render.block(`#${id}`)
    if (!macro) {
      render.output.unresolved ??= `#${id}()`
      return
    }
    const frame = new Map(macro.parameters.map((name, at) => [name, getters[at]?.(render)]))
    frame.set('bodyContent', content && render.capture(content))
    render.withFrame(frame, macro.body)
  }
}
