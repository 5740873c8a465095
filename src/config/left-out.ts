// The features of NG 2.2 that this connector lacks. Those that would do harm if ignored are refused.
import { type Attributes, isRecord, isTrue, textOf } from '../model/attributes'
import { errorFromProblems } from '../model/fusion-error'
import type { Findings } from './findings'
import { isStored } from './read-fields'

/** Known, and with no effect. */
export const LEFT_OUT_KEYS = [
  'externalRecordingEnabled',
  'recordingName',
  'scoringMaxConcurrency',
  'fusionDropAccountsAfterEmit',
  'batchWatermarkTimestamp',
  'skipDuplicateFusionAccounts',
]

export const LEFT_OUT_SOURCE_KEYS = ['internal', 'orphanProcessingMode']

const CUSTOMIZER_INPUTS = ['customizerIndicesDir', 'customizerInternalRecordsDir']

const PACKED_FILES =
  'This connector cannot read the files that a customizer packs, and would give out the values that they ' +
  'reserve. Load the CSV as a source of type record, or use checkAgainst.'

export function checkLeftOutSettings(stored: Attributes, { errors, warnings }: Findings): void {
  if (isTrue(stored.externalRecordingEnabled)) {
    const message = 'Nothing is recorded. To replay a source offline, use "fusion pull".'
    warnings.push({ key: 'externalRecordingEnabled', message })
  }

  const cards: unknown[] = Array.isArray(stored.sources) ? stored.sources : []
  for (const [at, card] of cards.entries()) {
    if (!isRecord(card) || textOf(card.enabled).toLowerCase() === 'false') continue

    if (isTrue(card.internal))
      errors.push({ key: `sources[${at}].internal`, message: `${PACKED_FILES} Then remove this card.` })

    if (card.sourceType === 'orphan' && card.orphanProcessingMode === 'ownership') {
      const message =
        'This connector does not set the owners of machine accounts. It would take them for the accounts of ' +
        'people, and correlate or disable them. Disable this card.'
      errors.push({ key: `sources[${at}].orphanProcessingMode`, message })
    }
  }
}

/** A customizer adds these to a command's input. */
export function refuseLeftOutInput(input: Attributes): void {
  const message = `${PACKED_FILES} Then take the customizer off the source.`
  const problems = CUSTOMIZER_INPUTS.filter((key) => isStored(input[key])).map((key) => ({ key, message }))
  if (problems.length > 0) throw errorFromProblems('bad-input', problems)
}
