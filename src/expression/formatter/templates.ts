// Compiles text and slots to functions that print.
import { composed } from '../../values/characters'
import { assertLength } from '../limits'
import { firstText } from '../scope'
import type { Compilation } from './compilation'
import { compileName } from './names'
import { parseSlotsIn } from './parse-body'
import { type ArgumentCompiler, compileCalls, runStages } from './pipelines'
import type { Printer, Run } from './run'
import type { Slot, Template } from './syntax'

export function compileTemplate({ parts, tail }: Template, compilation: Compilation): Printer {
  const printers = parts.map((part) =>
    part.kind === 'text' ? () => part.text : compileSlot(part, compilation),
  )
  const stages = compileCalls(tail, compilation, compileArgument)

  if (tail.some(({ name }) => name === 'DEFAULT'))
    compilation.facts.warnings.add(
      'A DEFAULT after the braces does not fill an empty slot. Put it inside them.',
    )

  return (run) => {
    run.printed = ''
    for (const print of printers) {
      const text = print(run)
      if (text === undefined) return undefined
      run.printed += text
    }

    const whole = run.printed
    assertLength(whole.length)
    if (stages.length === 0) return whole
    run.printed = ''
    run.trace?.('the whole text', whole || undefined)
    return runStages(stages, whole, run, true)
  }
}

export function compileSlot({ source, calls, written }: Slot, compilation: Compilation): Printer {
  const read = source && compileSource(source, compilation)
  const stages = compileCalls(calls, compilation, compileArgument)
  const hasDefault = stages.some(({ call }) => call.name === 'DEFAULT')

  return (run) => {
    run.isNumbered = false
    const input = read?.(run) ?? ''
    const value = stages.length === 0 ? input : runStages(stages, input, run, read !== undefined)
    if (value !== '' || hasDefault || run.isNumbered) return value

    run.missing = written
    return undefined
  }
}

function compileSource(source: NonNullable<Slot['source']>, compilation: Compilation): (run: Run) => string {
  if (source.kind === 'text') {
    const text = composed(source.text)
    return () => text
  }

  const read = compileName(source, compilation)
  return (run) => {
    const text = composed(firstText(read(run)))
    run.trace?.(source.name, text || undefined)
    return text
  }
}

const compileArgument: ArgumentCompiler = ({ text, at }, compilation) => {
  if (!/[{}]/.test(text)) return () => text

  const place = compilation.place === 'body' ? 'argument' : compilation.place
  const print = compileTemplate(parseSlotsIn(compilation.cursor.within(text, at + 1)), {
    ...compilation,
    place,
  })

  // Its slots must not disturb the slot that it stands in.
  return (run) => {
    const { printed, isNumbered } = run
    const result = print(run)
    run.printed = printed
    run.isNumbered = isNumbered
    return result
  }
}
