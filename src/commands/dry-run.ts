import { writeReportFiles } from '../apply/report-files'
import { type Attributes, isRecord, isTrue } from '../model/attributes'
import { type FusionError, errorFromProblems } from '../model/fusion-error'
import type { Plan } from '../plan/aggregation'
import { jsonReport } from '../report/dry-run/files'
import {
  type Delivery,
  readAddresses,
  readDryRunOptions,
  selectedCategories,
} from '../report/dry-run/options'
import { type RowSubject, rowRenderer, rowSubjects } from '../report/dry-run/rows'
import { withinRowLimit } from '../report/dry-run/size-limit'
import { dryRunSummary } from '../report/dry-run/summary'
import { shorten } from '../values/text'
import { emailDryRun, htmlReportFile, planDryRun } from './dry-run-steps'
import { endingOf } from './email-report'
import { sendEach } from './pacing'
import type { ReadingRun } from './run'

export async function dryRun(run: ReadingRun, input: Attributes): Promise<void> {
  const { config, log, diagnostics } = run
  const options = readDryRunOptions(input)
  if (config.reset)
    log.warn(
      `${config.storedNames.reset} is on, so the next aggregation deletes every Fusion account. This dry run shows a run without it.`,
    )

  const { plan, fileStem } = await planDryRun(run, input, options)

  const rows = rowSubjects(plan, selectedCategories(options))
  if (!fileStem) await sendEach(run, rows, rowRenderer(plan))
  diagnostics.endPhase('Output')
  await emailDryRun(run, plan, options)

  const summary = dryRunSummary(plan, options, rows, endingOf(run))
  await run.send(
    withinRowLimit(fileStem ? await writeFiles(run, fileStem, { plan, rows, summary }) : summary),
  )
}

/** Gives the summary with the files' paths. */
async function writeFiles(
  run: ReadingRun,
  fileStem: string,
  { plan, rows, summary }: { plan: Plan; rows: readonly RowSubject[]; summary: object },
): Promise<object> {
  const html = await htmlReportFile(run, plan, fileStem)
  const paths = { reportOutputPath: `${fileStem}.json`, reportHtmlOutputPath: html.path }
  const withPaths = { ...summary, writeToDisk: true, ...paths }

  const json = { path: paths.reportOutputPath, pieces: jsonReport(withPaths, rows, rowRenderer(plan)) }
  await writeReportFiles([json, html], run.signal)
  return withPaths
}

// Reads the `dryRun` input, with which the account list is asked to change nothing.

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
