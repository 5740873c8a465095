// Evaluates one definition as Define does, and notes each step.
import { randomUUID } from 'node:crypto'
import type { NormalDefinition } from '../../config/compile'
import type { UniqueDefinition } from '../../config/unique-definitions'
import { type NormalResult, evaluateNormal } from '../../define/normal'
import { UniqueAttribute } from '../../define/unique-attribute'
import type { Expression } from '../../expression/expression'
import type { Scope } from '../../expression/scope'

const NEXT_SHOWN = 3

export interface Step {
  readonly step: string
  readonly value: string | null
}

export interface Trial {
  readonly result: NormalResult
  readonly steps: readonly Step[]
  /** For a unique definition: what the next people with the same values would get. */
  readonly next?: readonly string[]
}

export type AnyDefinition = NormalDefinition | UniqueDefinition

export function tryDefinition(definition: AnyDefinition, scope: Scope, maxAttempts: number): Trial {
  const now = Date.now()
  const steps: Step[] = []
  let rendered: string | undefined

  const traced = (template: Expression): Expression => ({
    ...template,
    evaluate(variables) {
      const evaluation = template.evaluate(variables, now, (step, value) =>
        steps.push({ step, value: value ?? null }),
      )
      rendered = evaluation.kind === 'text' ? evaluation.text : undefined
      return evaluation
    },
  })

  function trialOf(result: NormalResult): Trial {
    const value = result.kind === 'value' ? [result.value].flat().join(', ') : rendered
    const settings = value === rendered ? [] : [{ step: "the definition's settings", value: value ?? null }]
    return { result, steps: [...steps, ...settings] }
  }

  if (!('patterns' in definition))
    return trialOf(evaluateNormal({ ...definition, template: traced(definition.template) }, scope, now))

  const patterns = definition.patterns.map((pattern) => ({ ...pattern, template: traced(pattern.template) }))
  const options = { maxAttempts, now, newUuid: randomUUID }
  const unique = new UniqueAttribute(
    { ...definition, patterns },
    { counter: undefined, retired: [] },
    options,
  )

  function issue(): NormalResult {
    const person = {}
    const offer = unique.offer(person, scope)
    unique.accept(offer, person)
    return offer
  }

  const first = trialOf(issue())
  const next = Array.from({ length: NEXT_SHOWN }, issue).flatMap((each) =>
    each.kind === 'value' ? each.value : [],
  )
  return { ...first, next }
}
