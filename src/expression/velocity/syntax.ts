// The tree that velocityjs's parser makes. The package's own types are too loose to walk it by.

export interface Position {
  first_line: number
  first_column: number
}

/** The parser writes `false` for an empty argument list. */
export type Arguments = Operand[] | false | undefined

export type PathStep =
  | { type: 'property'; id: string }
  | { type: 'method'; id: string; args: Arguments }
  | { type: 'index'; id: Operand }

export interface Reference {
  type: 'references'
  id: string
  leader: '$' | '$!'
  args?: Arguments
  path?: PathStep[]
}

export type Operand =
  | Reference
  | { type: 'string'; value: string; isEval?: boolean }
  | { type: 'integer' | 'decimal'; value: string }
  | { type: 'bool'; value: 'true' | 'false' | 'null' }
  | { type: 'array'; isRange?: false; value: Operand[] }
  | { type: 'array'; isRange: true; value: (string | number | Reference)[] }
  | { type: 'map'; value?: Record<string, Operand> }
  | { type: 'math'; operator: string; expression: Operand[] }
  /** Bare words, as in `$list[word]` or `#macro(word)`. */
  | { type: 'content' | 'runt'; value: string }

export type BlockHead = { pos?: Position } & (
  | { type: 'if'; condition: Operand }
  | { type: 'foreach'; to: string; from: Operand }
  | { type: 'macro'; id: string; args?: Reference[] }
  | { type: 'macro_body'; id: string; args?: Arguments }
  | { type: 'define'; id: string }
  | { type: 'noescape' }
)

export type Block = [BlockHead, ...Node[]]

export type Directive = { pos?: Position } & (
  | Reference
  | { type: 'set'; equal: [Reference, Operand] }
  | { type: 'macro_call'; id: string; args?: Arguments }
  | { type: 'elseif'; condition: Operand }
  | { type: 'else' }
  | { type: 'break' }
  | { type: 'comment' }
  | { type: 'raw'; value: string }
)

export type Node = string | Directive | Block
