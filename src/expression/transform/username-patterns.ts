// The transforms that are several patterns for a unique value, and not one result.
import { type Compilation, refuse } from './compilation'
import { type Json, type JsonObject, attributesOf } from './json'
import { ignoringErrors } from './operations/logic'
import { UNIQUE_RULES } from './operations/rules'
import { noteIdentityAttribute } from './operations/sources'
import type { Value } from './run'
import { type Settings, compileValue } from './settings'
import { type Part, joinedParts } from './templates'
import { readTransform } from './transforms'

/** Compiles one pattern. Each has its own facts, since only some of them may print the counter. */
export type Pattern = (compilation: Compilation) => Value

/** Nothing if the transform is no generator of usernames. */
export function generatorPatterns(
  root: Json,
  fieldAttributes: JsonObject,
  compilation: Compilation,
): Pattern[] | undefined {
  const { type, settings } = readTransform(root, compilation)
  if (type === 'rule' && UNIQUE_RULES.includes(settings.fixed('name')))
    return [ruleTemplate(fieldAttributes.get('template') ?? attributesOf(root).get('template'))]
  if (type !== 'usernameGenerator') return undefined

  // One that no pattern prints must still be sound.
  withUsernameVariables(settings).checkAll()
  return settings.items('patterns').map((_, index) => (own) => {
    const ofPattern = readTransform(root, own).settings
    withUsernameVariables(ofPattern)
    const [json, place] = ofPattern.items('patterns')[index]!
    return compileValue(json, { ...place, isOutermost: true })
  })
}

/** A variable that is empty or fails is null, so only the patterns that print it are passed over. */
function withUsernameVariables(settings: Settings): { checkAll(): void } {
  return settings.withVariables(['patterns', 'sourceCheck'], (value) => {
    const lenient = ignoringErrors(value)
    return (run) => lenient(run) || null
  })
}

/** Such as `$(firstname).$(lastname)$(uniqueCounter)`. */
function ruleTemplate(template: Json | undefined): Pattern {
  if (typeof template !== 'string')
    refuse("this rule needs a template. Paste the create profile's whole field", {
      path: 'attributes.template',
    })

  // Text is at the even places, and names are at the odd ones.
  const pieces = template.split(/\$\(([^()]+)\)/)
  return (compilation) =>
    joinedParts(pieces.map((piece, at) => (at % 2 === 0 ? () => piece : namedPart(piece, compilation))))
}

function namedPart(name: string, compilation: Compilation): Part {
  if (name !== 'uniqueCounter') {
    noteIdentityAttribute(name, compilation)
    return (run) => run.identityAttribute(name)
  }

  compilation.facts.reads.add('counter')
  return (run, at) => {
    run.counterAt = at
    return String(run.scope('counter'))
  }
}
