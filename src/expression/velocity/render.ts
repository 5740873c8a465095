import type { Trace } from '../expression'
import { Budget, assertDepth, assertLength } from '../limits'
import type { Scope } from '../scope'

/** A compiled directive or piece of text. */
export type Instruction = (render: Render) => void

export interface Macro {
  parameters: string[]
  body: Instruction
}

export interface Output {
  text: string
  counterAt?: number
  /** The first reference that was to be printed and had no value. */
  unresolved?: string
}

/** All that one evaluation can change. It is thrown away afterwards, so templates keep no state. */
export class Render {
  readonly budget = new Budget()
  output: Output = { text: '' }
  /** Set by `#break` and `#stop()`. */
  leaving: 'loop' | 'template' | undefined

  /** The template's own variables, then one frame for each open loop or macro. */
  private readonly frames = [new Map<string, unknown>()]
  private blocks: Map<string, Macro> | undefined
  private madeHere: WeakSet<object> | undefined
  private depth = 0

  constructor(
    private readonly scope: Scope,
    readonly now: number,
    readonly trace?: Trace,
  ) {}

  read(name: string): unknown {
    const frame = this.frameHolding(name)
    return frame ? frame.get(name) : this.scope(name)
  }

  assign(name: string, value: unknown): void {
    const frame = this.frameHolding(name) ?? this.frames[0]
    frame?.set(name, value)
  }

  withFrame(frame: Map<string, unknown>, work: Instruction): void {
    assertDepth(++this.depth)
    this.frames.push(frame)
    work(this)
    this.frames.pop()
    this.depth--
  }

  print(text: string): void {
    assertLength(this.output.text.length + text.length)
    this.output.text += text
  }

  /** The text that `work` prints, or nothing if it holds an unresolved reference. */
  capture(work: Instruction): string | undefined {
    const outer = this.output
    const inner: Output = { text: '' }
    assertDepth(++this.depth)
    this.output = inner
    work(this)
    this.output = outer
    this.depth--

    this.budget.allowLength(inner.text.length)
    return inner.unresolved === undefined ? inner.text : undefined
  }

  /** Macros go by `#name`, and the blocks of `#define` by `$name`. */
  defineBlock(name: string, macro: Macro): void {
    this.blocks ??= new Map()
    this.blocks.set(name, macro)
  }

  block(name: string): Macro | undefined {
    return this.blocks?.get(name)
  }

  /** Marks a list or map as the template's own, which it may change. */
  own<Value extends object>(value: Value): Value {
    this.madeHere ??= new WeakSet()
    this.madeHere.add(value)
    return value
  }

  owns(value: object): boolean {
    return this.madeHere?.has(value) ?? false
  }

  private frameHolding(name: string): Map<string, unknown> | undefined {
    for (let at = this.frames.length - 1; at >= 0; at--) {
      if (this.frames[at]?.has(name)) return this.frames[at]
    }
    return undefined
  }
}
