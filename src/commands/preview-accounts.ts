// The account list as a dry run: the accounts that an aggregation would send, and no change to the tenant.
import { writeReportFiles } from '../apply/report-files'
import type { Config } from '../config/config'
import type { Attributes } from '../model/attributes'
import { errorFromProblems } from '../model/fusion-error'
import { accountRenderer } from '../plan/fusion-account'
import type { Delivery } from '../report/dry-run/options'
import { runSummary } from '../report/dry-run/summary'
import { emailDryRun, htmlReportFile, planDryRun } from './dry-run-steps'
import { endingOf } from './email-report'
import { sendEach } from './pacing'
import type { ReadingRun } from './run'

export async function previewAccounts(run: ReadingRun, input: Attributes, delivery: Delivery): Promise<void> {
  refuseResets(run.config)
  const { plan, standing, fileStem } = await planDryRun(run, input, delivery)

  await sendEach(run, plan.listed, accountRenderer(plan, standing))
  run.diagnostics.endPhase('Output')
  await emailDryRun(run, plan, delivery)

  const file = fileStem === undefined ? undefined : await htmlReportFile(run, plan, fileStem)
  if (file) await writeReportFiles([file], run.signal)

  const summary = { ...runSummary(plan, endingOf(run)), reportHtmlOutputPath: file?.path }
  run.log.info(`This was a dry run, and nothing was changed. Summary: ${JSON.stringify(summary)}`)
}

/** The real run would be a reset, which a list of accounts would hide. */
function refuseResets({ reset, resetForms, storedNames }: Config): void {
  const flags = [...(reset ? [storedNames.reset] : []), ...(resetForms ? ['resetForms'] : [])]
  const message = 'It is on, and a dry run cannot show a reset. Turn it off, or aggregate first.'
  if (flags.length > 0)
    throw errorFromProblems(
      'refused',
      flags.map((key) => ({ key, message })),
    )
}
