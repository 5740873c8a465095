// Why someone is jdoe2: who has the candidates that come before it.
import { randomUUID } from 'node:crypto'
import { Candidates } from '../../define/candidate'
import { comparisonKey } from '../../define/comparison-key'
import { textIn } from '../../model/attributes'
import { type Preview, nameOf } from '../../offline/preview'
import type { Person } from '../../plan/person'
import { templateScope } from '../../plan/refresh/refresh'
import { distinct } from '../../values/order'

const MOST_TRIES = 200
const MOST_SHOWN = 10

/** None if today's patterns and values do not lead to the stored value, as after a change of name. */
export function earlierCandidates(
  preview: Preview,
  person: Person,
  attribute: string,
): { value: string; from: string; why: string }[] {
  const { config, now, people } = preview.plan
  const definition = config.uniqueAttributeDefinitions.find(({ name }) => name === attribute)
  if (!definition || definition.useIncrementalCounter) return []

  const scope = templateScope(preview.plan, person, person.values)
  const attempt = { scope, now, maxAttempts: config.maxAttempts, newUuid: randomUUID, isFree: () => true }
  const inOrder = definition.patterns.flatMap((pattern) => {
    const candidates = new Candidates(definition, pattern, attempt)
    const results = Array.from({ length: Math.min(candidates.count, MOST_TRIES) }, (_, at) =>
      candidates.at(at),
    )
    return results.flatMap((result) => (result.kind === 'value' ? result.value : []))
  })

  const keyOf = ({ values }: Person) => comparisonKey(textIn(values, attribute) ?? '')
  const place = inOrder.map(comparisonKey).indexOf(keyOf(person))
  if (place <= 0) return []

  const holders = new Map(people.all.map((each) => [keyOf(each), each]))
  return distinct(inOrder.slice(0, Math.min(place, MOST_SHOWN))).map((value) => {
    const holder = holders.get(comparisonKey(value))
    const why = holder
      ? `@${nameOf(preview, holder)} has it`
      : 'no person has it now: it is retired, reserved or on an account, or was taken then'
    return { value, from: definition.at, why }
  })
}
