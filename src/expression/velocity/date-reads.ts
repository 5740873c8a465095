// What a call of `$Normalize.date` reads, as far as its arguments show.
import { namesBirthDate } from '../../values/attribute-names'
import type { Compilation } from './compilation'
import type { Arguments, Operand } from './syntax'

/** Notes the call. True if it is about a date of birth. */
export function noteDateRead(args: Arguments, compilation: Compilation): boolean {
  const [text, order] = args || []
  const attribute = text && attributeIn(text, compilation)
  const isWritten = order?.type === 'string' && !order.value.includes('$')

  compilation.dateReads.push({ attribute, orders: isWritten ? order.value : order ? undefined : '' })
  return namesBirthDate(attribute ?? '') || namesBirthDate(compilation.name)
}

/** `$born`, `$born.trim()` and `$account.born` all give `born`. */
function attributeIn(operand: Operand, { locals }: Compilation): string | undefined {
  if (operand.type !== 'references') return undefined

  const property = operand.path?.filter((step) => step.type === 'property').at(-1)
  if (property) return property.id
  const isIndexed = operand.path?.some(({ type }) => type === 'index')
  return locals.has(operand.id) || isIndexed ? undefined : operand.id
}
