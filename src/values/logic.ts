// `and`, `or`, `not` and brackets, for every notation that has them. `not` binds tightest, then `and`, then `or`.

export type Logic<Term> =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Logic<Term>[] }
  | { readonly kind: 'not'; readonly part: Logic<Term> }
  | { readonly kind: 'term'; readonly term: Term }

export interface Notation<Term> {
  /** Moves past that word or bracket, if it comes next. */
  take(word: 'and' | 'or' | 'not' | '('): boolean
  /** Moves past the closing bracket, or throws. */
  close(): void
  term(): Term
  readonly deepest: number
  tooDeep(): never
}

export function parseLogic<Term>(notation: Notation<Term>, depth = 0): Logic<Term> {
  const joined = (kind: 'and' | 'or', part: () => Logic<Term>): Logic<Term> => {
    const first = part()
    const parts = [first]
    while (notation.take(kind)) parts.push(part())
    return parts.length === 1 ? first : { kind, parts }
  }
  return joined('or', () => joined('and', () => parseOperand(notation, depth)))
}

function parseOperand<Term>(notation: Notation<Term>, depth: number): Logic<Term> {
  if (depth > notation.deepest) notation.tooDeep()
  if (notation.take('not')) return { kind: 'not', part: parseOperand(notation, depth + 1) }
  if (!notation.take('(')) return { kind: 'term', term: notation.term() }

  const inner = parseLogic(notation, depth + 1)
  notation.close()
  return inner
}

export function compileLogic<Term, Input>(
  logic: Logic<Term>,
  compileTerm: (term: Term) => (input: Input) => boolean,
): (input: Input) => boolean {
  if (logic.kind === 'term') return compileTerm(logic.term)
  if (logic.kind === 'not') {
    const test = compileLogic(logic.part, compileTerm)
    return (input) => !test(input)
  }
  const tests = logic.parts.map((part) => compileLogic(part, compileTerm))
  if (logic.kind === 'and') return (input) => tests.every((test) => test(input))
  return (input) => tests.some((test) => test(input))
}
