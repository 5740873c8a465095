// Reads the `dryRun` input, with which the account list is asked to change nothing.
import { type Attributes, isRecord, isTrue } from '../../model/attributes'
import { type FusionError, errorFromProblems } from '../../model/fusion-error'
import { shorten } from '../../values/text'
import { type Delivery, readAddresses } from './options'

/** Nothing for a real run. Throws on anything doubtful, which must not become one. */
export function readDryRunMode(input: Attributes): Delivery | undefined {
  const misspelt = Object.keys(input).find((key) => key !== 'dryRun' && /^dry[-_ ]?run$/i.test(key.trim()))
  if (misspelt) throw doubtful(misspelt, 'The option is spelt dryRun.')

  const { dryRun = null } = input
  const options = isRecord(dryRun) ? dryRun : { enabled: dryRun }
  if (dryRun === null || options.enabled === false) return undefined
  if (options.enabled !== true && options.enabled !== 'true')
    throw doubtful('dryRun', `${shorten(JSON.stringify(dryRun), 100)} is neither on nor off.`)

  return {
    writeToDisk: isTrue(options.saveFile),
    sendReportTo: readAddresses(options.sendEmail, 'dryRun.sendEmail'),
  }
}

function doubtful(key: string, fault: string): FusionError {
  const message = `${fault} Nothing was done. Send {"dryRun": {"enabled": true}} for a dry run, or leave it out to aggregate.`
  return errorFromProblems('bad-input', [{ key, message }])
}
