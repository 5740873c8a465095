import { didYouMean } from '../values/nearest'
import type { Findings } from './findings'
import { type AttributeReference, readReferences } from './references'
import type { Settings } from './settings/table'

export type RehireRule = Settings['rehireKeys'][number] & {
  /** The attribute that holds the key, so that its name is checked as those of `searchIn` are. */
  readonly own: AttributeReference
  /** `searchIn`, read. */
  readonly searched: readonly AttributeReference[]
}

/** A rule that silently found nobody would let a rehire be created twice, so its faults are errors. */
export function readRehireRules({ rehireKeys, sources }: Settings, findings: Findings): RehireRule[] {
  const names = sources.map(({ name }) => name)

  return rehireKeys.flatMap((card) => {
    const { at, source, attribute, searchIn } = card
    const subject = `The rehire key "${attribute}"`

    if (source && !names.includes(source)) {
      const message = `${subject} is for "${source}", which has no card in sources.${didYouMean(source, names)}`
      findings.errors.push({ key: `${at}.source`, message })
    }
    if (searchIn.length === 0) {
      const message = `${subject} has nowhere to look. Add an entry such as Directory::employeeID.`
      findings.errors.push({ key: `${at}.searchIn`, message })
    }

    const own = { source, attribute, key: `${at}.attribute`, subject: 'A rehire key' }
    const searched = readReferences(searchIn, { key: `${at}.searchIn`, subject }, findings)
    return sources.some(({ name, enabled }) => name === source && enabled) ? [{ ...card, own, searched }] : []
  })
}
