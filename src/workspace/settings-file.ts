// Reads fusion.json, with the `--set` overrides on top.
import { type ParseError, parse, visit } from 'jsonc-parser'
import type { Findings } from '../config/findings'
import { ONE_SHOT_FLAGS, SECRET_KEYS, STATE_KEYS } from '../config/settings/table'
import { LIMITS, PAST_LIMIT, isDeeperThan } from '../files/limits'
import { type InputFile, fileError, lineAt, readText } from '../files/text-file'
import { type Attributes, hasValue, isRecord, isTrue } from '../model/attributes'
import { errorFromProblems, messageOf } from '../model/fusion-error'
import { IGNORED_KEYS, warnOfUnknownSettings } from './unknown-keys'

export function readSettings(
  written: Attributes,
  overrides: readonly string[],
  findings: Findings,
): Attributes {
  for (const key of ONE_SHOT_FLAGS.filter((flag) => isTrue(written[flag]))) {
    findings.errors.push({
      key,
      message: `This is meant for one run, but the file would keep it on. Use --set ${key}=true.`,
    })
  }

  const settings: Attributes = { ...written, ...Object.fromEntries(overrides.map(parseOverride)) }
  for (const key of SECRET_KEYS.filter((secret) => hasValue(settings[secret]))) {
    findings.errors.push({
      key,
      message: 'Remove this secret. A workspace needs none, and its config is meant to be shared.',
    })
  }
  for (const key of Object.values(STATE_KEYS).filter((state) => settings[state] !== undefined)) {
    findings.errors.push({
      key,
      message: "Remove this. It is the connector's own state, which the workspace keeps in .fusion/.",
    })
  }

  warnOfUnknownSettings(settings, findings)
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !IGNORED_KEYS.includes(key)))
}

export function parseJsonObject(file: InputFile): Attributes {
  const text = readText(file)
  let parsed: unknown
  try {
    parsed = JSON.parse(text)
  } catch (error) {
    // The rest of the message quotes the file, which could hold a secret.
    const problem = messageOf(error).replace(/( in JSON at position|, (\.\.\.)?").*/s, '')
    throw fileError(file, `This is not valid JSON: ${problem}.`, rowOfFirstFault(text))
  }

  if (!isRecord(parsed)) throw fileError(file, 'This must be a JSON object, in { }.')
  if (isDeeperThan(LIMITS.jsonDepth, parsed)) throw fileError(file, PAST_LIMIT.jsonDepth)
  assertNoKeyTwice(file, text)
  return parsed
}

/** `JSON.parse` keeps the last, so a pasted `sources` would drop the first. */
function assertNoKeyTwice(file: InputFile, text: string): void {
  const firstRows = new Map<string, number>()
  visit(text, {
    onObjectProperty(key, _offset, _length, line, _character, pathSoFar) {
      const path = JSON.stringify([...pathSoFar(), key])
      const first = firstRows.get(path)
      if (first)
        throw fileError(
          file,
          `"${key}" is given twice, here and in row ${first}. Make one of the two.`,
          line + 1,
        )
      firstRows.set(path, line + 1)
    },
  })
}

/** `JSON.parse` gives a position for some faults only, and for a comment none. */
function rowOfFirstFault(text: string): number | undefined {
  const faults: ParseError[] = []
  try {
    parse(text, faults, { disallowComments: true })
  } catch {
    // Nesting too deep for its stack.
  }
  return faults[0] && lineAt(text, faults[0].offset)
}

/** The value is JSON if it reads as JSON, and text otherwise. */
function parseOverride(override: string): [string, unknown] {
  const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(override) ?? []
  if (!key)
    throw errorFromProblems('bad-input', [
      { message: `--set takes KEY=VALUE, such as fusionAverageScore=85, but got "${override}".` },
    ])

  try {
    return [key, JSON.parse(value)]
  } catch {
    return [key, value]
  }
}
