// The `attributes` of one transform, as its operation asks for them.
import { didYouMean } from '../../values/nearest'
import { remembering } from '../../values/remember'
import { fail } from '../../values/value-error'
import { type Compilation, type Variables, orRefusal, refuse } from './compilation'
import { type Json, type JsonObject, isList, isObject, pathTo } from './json'
import type { Run, Value } from './run'
import { compileTemplate } from './templates'

/** A setting may be a transform too, so its value can depend on the person. */
export type Setting<Type> = (run: Run) => Type

/** ISC's own, which any transform may have. */
export const REFRESH_KEY = 'requiresPeriodicRefresh'

export function yesOrNo(text: string): boolean {
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : fail('true or false is needed')
}

/** A transform, or a string that is a template. */
export function compileValue(json: Json, compilation: Compilation): Value {
  if (json === null) return () => null
  return typeof json === 'string'
    ? compileTemplate(json, compilation)
    : compilation.compileTransform(json, compilation)
}

/** A transform, or a string that stands as it is. `read` runs at once on a string, so that a bad one is refused. */
export function compileSetting<Type>(
  json: Json,
  read: (text: string) => Type,
  compilation: Compilation,
): Setting<Type> {
  if (typeof json === 'string') {
    const fixed = orRefusal(compilation, () => read(json))
    return () => fixed
  }
  const value = compilation.compileTransform(json, compilation)
  const readOnce = remembering(read)
  return (run) => readOnce(value(run) ?? fail(`${compilation.path} has no value`))
}

export class Settings {
  private readonly asked = new Set([REFRESH_KEY])
  private variables: Variables

  /** `compilation.path` is that of `attributes`. */
  constructor(
    private readonly json: JsonObject,
    readonly compilation: Compilation,
  ) {
    this.variables = compilation.variables
  }

  has(key: string): boolean {
    this.asked.add(key)
    return (this.json.get(key) ?? null) !== null
  }

  raw(key: string): Json {
    if (this.has(key)) return this.json.get(key) ?? null

    const others = [...this.json.keys()].filter((each) => !this.asked.has(each))
    const misspelt = others.find((other) => didYouMean(other, [key]))
    return refuse(
      `"${key}" is missing${misspelt ? `. Is "${misspelt}" meant to be that?` : ''}`,
      this.compilation,
    )
  }

  /** The compiler's place at that key. */
  at(key: string, { isResult = false } = {}): Compilation {
    const { compilation, variables } = this
    const path = pathTo(compilation.path, key)
    return { ...compilation, path, variables, isOutermost: isResult && compilation.isOutermost }
  }

  input(): Value {
    return this.has('input') ? this.value('input') : this.compilation.implicitInput()
  }

  /** With `isResult`, the transform gives this value unchanged. */
  value(key: string, options?: { isResult: boolean }): Value {
    return compileValue(this.raw(key), this.at(key, options))
  }

  /** It is required, unless there is an `otherwise`. */
  setting<Type>(key: string, read: (text: string) => Type, otherwise?: string): Setting<Type> {
    const json = otherwise === undefined || this.has(key) ? this.raw(key) : otherwise
    return compileSetting(json, read, this.at(key))
  }

  /** For what must be known when the config is read. */
  fixed(key: string): string {
    const json = this.raw(key)
    return typeof json === 'string' ? json : refuse('plain text is needed', this.at(key))
  }

  items(key: string): [item: Json, place: Compilation][] {
    const [json, place] = [this.raw(key), this.at(key)]
    if (!isList(json) || json.length === 0) return refuse('a list of one or more values is needed', place)
    return json.map((item, index) => [item, { ...place, path: `${place.path}[${index}]` }])
  }

  entries(key: string): [key: string, value: Json, place: Compilation][] {
    const [json, place] = [this.raw(key), this.at(key)]
    if (!isObject(json)) return refuse('an object is needed', place)
    return [...json].map(([name, value]) => [name, value, { ...place, path: pathTo(place.path, name) }])
  }

  /** Makes every other key a variable of the templates that are compiled from here on. */
  withVariables(ownKeys: readonly string[], wrap = (value: Value) => value): { checkAll(): void } {
    const outer = this.variables
    const names = new Set(
      [...this.json.keys()].filter((key) => !ownKeys.includes(key) && key !== REFRESH_KEY),
    )
    const compiled = new Map<string, Value>()
    // While a variable is being compiled, its name means what it did outside.
    const open = new Set<string>()
    const isOwn = (name: string) => names.has(name) && !open.has(name)

    const compile = (name: string): Value => {
      open.add(name)
      const value = wrap(compileValue(this.json.get(name) ?? null, this.at(name)))
      open.delete(name)

      const traced: Value = (run) => {
        const result = value(run)
        run.trace?.(`$${name}`, result ?? undefined)
        return result
      }
      const once: Value = (run) => run.once(traced)
      compiled.set(name, once)
      return once
    }

    const get = (name: string) => (isOwn(name) ? (compiled.get(name) ?? compile(name)) : outer.get(name))
    this.variables = { has: (name) => isOwn(name) || outer.has(name), get }
    for (const name of names) this.asked.add(name)
    return { checkAll: () => names.forEach(get) }
  }

  warnOfUnread(type: string): void {
    for (const key of this.json.keys()) {
      if (this.asked.has(key) || key === 'input') continue
      const { path, facts } = this.compilation
      facts.warnings.add(
        `${pathTo(path, key)} means nothing to ${type}, and is ignored.${didYouMean(key, this.asked)}`,
      )
    }
  }
}
