// The report: one HTML file that holds its data, its script and its style.
import { provesSameness } from '../../match/exactness'
import { DETAILS_CLASS, REPORT_ELEMENT, type ReportData, type SourceQuality } from '../../model/report-page'
import type { Steps } from '../../model/steps'
import { packAccounts } from './accounts'
import { concernsOf } from './concerns'
import { qualityOf } from './data-quality'
import { closing, jsonElement, opening, policyFor } from './document'
import page from './page.generated.json'
import type { ReportSubject } from './subject'

/** Gives the file in pieces. */
export function* reportPage(subject: ReportSubject): Steps<string[]> {
  const { title, subtitle, people, plan, sources } = subject
  const { scale, rows, chunks } = yield* packAccounts(subject)

  const areSame = provesSameness(plan?.config.placeholderValues ?? [])
  // A lone 0 is more often a flag or a count.
  const isPlaceholder = (text: string) => text !== '0' && !areSame(text, text)
  const quality: SourceQuality[] = []
  for (const source of sources) quality.push(yield* qualityOf(source, isPlaceholder))

  const data: ReportData = { title, subtitle, people, concerns: concernsOf(subject), scale, rows, quality }
  return [
    opening(page, title, policyFor(page)),
    jsonElement(REPORT_ELEMENT, data),
    ...chunks.map((chunk) => `<script type="text/plain" class="${DETAILS_CLASS}">${chunk}</script>\n`),
    closing(page),
  ]
}
