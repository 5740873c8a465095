// What `run` and `dryrun` print.
import { relative, resolve } from 'node:path'
import { type AccountResult, OUTCOMES } from '../model/results'
import type { Quality } from '../offline/quality'
import { describeEstimate } from '../report/estimate'
import type { Outlook } from '../tasks/run/outlook'
import type { FuseOptions, Fused } from '../tasks/run/run'
import { counted } from '../values/counts'
import { groupBy } from '../values/order'
import { shorten } from '../values/text'
import { oneLine, shellWord } from './layout'
import type { Report } from './terminal'

const EXAMPLES = 5

const HEADINGS: Record<AccountResult['outcome'], string> = {
  linked: 'Linked to a known person',
  created: 'Created as a new person',
  review: 'Sent to review',
  deferred: 'Deferred to the next run',
  unmatched: 'Matched nobody, in a source that creates nobody',
  excluded: 'Excluded',
  failed: 'Withheld',
}

export function fusedReport(fused: Fused, options: FuseOptions): Report {
  const { changed, passes, people, discardedIds, deferredOnTheWay, results, files, quality } = fused
  const byOutcome = groupBy(results, ({ outcome }) => outcome)
  const counts = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, byOutcome.get(outcome)?.length ?? 0]))

  const stillDeferred = new Set(byOutcome.get('deferred'))
  const settledSince = [...deferredOnTheWay.values()].filter((result) => !stillDeferred.has(result))
  const sections = [
    ...OUTCOMES.map((outcome) => section(HEADINGS[outcome], byOutcome.get(outcome) ?? [])),
    section('Deferred on the way, and settled by a later pass', settledSince),
  ]

  return {
    json: {
      changed,
      passes,
      people,
      discardedIds,
      deferredOnTheWay: deferredOnTheWay.size,
      counts,
      ...fused.outlook,
      files,
      quality,
    },
    lines: [
      headline(fused, options),
      ...(discardedIds
        ? [`--fresh discarded the ${counted(discardedIds, 'id')} of earlier runs, and issued all anew.`]
        : []),
      ...sections.flat(),
      ...outlookLines(fused.outlook),
      ...qualityLines(quality),
      '',
      ...nextSteps(fused, options),
    ],
  }
}

function headline({ results, people, passes, changed }: Fused, { mode }: FuseOptions): string {
  const totals = `${counted(results.length, 'account')}, ${counted(people, 'person', 'people')}`
  if (mode === 'dry')
    return `Dry run: ${totals}. ${changed ? 'Nothing is saved, and ids are previews.' : 'A run would change nothing.'}`
  return changed ? `${totals}, after ${counted(passes, 'pass', 'passes')}.` : `${totals}. Nothing changed.`
}

function section(heading: string, results: readonly AccountResult[]): string[] {
  if (results.length === 0) return []

  const byHow = groupBy(results, ({ how }) => how)
  const ways = [...byHow].flatMap(([how, rows]) => (how ? [`${rows.length} ${how}`] : [])).join(', ')
  const shown = examplesOf(results)
  const labels = shown.map(({ source, accountId, accountName }) =>
    shorten(`${source}/${accountId}  ${accountName === accountId ? '' : accountName}`, 50),
  )
  const width = Math.max(...labels.map((label) => label.length))

  return [
    '',
    `${heading}: ${results.length}${ways ? ` (${ways})` : ''}`,
    ...shown.map((result, at) => `  ${labels[at]?.padEnd(width)}  ${detailOf(result)}`.trimEnd()),
    ...(results.length > shown.length ? [`  … and ${results.length - shown.length} more`] : []),
  ]
}

/** One of each source and way first, so that a large group does not hide the others. */
function examplesOf(results: readonly AccountResult[]): AccountResult[] {
  const groups = [...groupBy(results, ({ source, how }) => `${source} ${how}`).values()]
  const turns = Array.from({ length: EXAMPLES }, (_, turn) => groups.flatMap((group) => group[turn] ?? []))
  const chosen = new Set(turns.flat().slice(0, EXAMPLES))
  return results.filter((result) => chosen.has(result))
}

function detailOf({ outcome, how, identity, candidates, reason }: AccountResult): string {
  if (identity) return `→ ${identity} (${how})`
  if (outcome === 'review')
    return `? ${candidates.map((each) => `${each.identity} (${each.score})`).join(', ')}`
  return reason ?? ''
}

function qualityLines(quality: Quality | undefined): string[] {
  if (!quality) return []

  const show = (share: number | null) => share?.toFixed(4) ?? 'none'
  const { precision, recall, f1, autoPrecision } = quality
  return [
    '',
    `Against the truth: precision ${show(precision)}, recall ${show(recall)}, F1 ${show(f1)}. Precision of automatic links: ${show(autoPrecision)}.`,
  ]
}

function nextSteps({ files, results }: Fused, { directory, mode }: FuseOptions): string[] {
  const fromHere = (path: string) => {
    const absolute = resolve(directory, path)
    const nearby = relative('.', absolute)
    return nearby.startsWith('..') ? absolute : nearby || '.'
  }
  const lines = [
    `Open ${fromHere(files.report ?? '')} in a browser. Beside it are crosswalk.csv, with every account, and people.csv.`,
  ]

  if (mode !== 'dry' && results.some(({ outcome }) => outcome === 'review')) {
    const where = fromHere('.') === '.' ? '' : ` -C ${shellWord(fromHere('.'))}`
    lines.push(`To answer the reviews: fusion review${where}. Then run again.`)
  }
  return lines
}

export function outlookLines({ removals, leavers, joins, queuedReviews, estimate }: Outlook): string[] {
  const lines = [
    ...removals.map(
      ({ source, lost, linked, setting, maxRemovedPercent }) =>
        `${source} loses ${lost} of ${counted(linked, 'linked account')}. ${setting} is ${maxRemovedPercent}.`,
    ),
    leavers > 0 && `${counted(leavers, 'leaver keeps', 'leavers keep')} the last values that Match compares.`,
    ...joins.map(({ fold, keep, progress }) => `@${fold} into @${keep}: ${progress}`),
    queuedReviews > 0 &&
      `${counted(queuedReviews, 'review has', 'reviews have')} no form yet, under maxNewReviewsPerRun.`,
    estimate && `In a tenant, this run needs ${describeEstimate(estimate)}.`,
  ].flatMap((line) => (line ? [oneLine(line)] : []))

  return lines.length > 0 ? ['', ...lines] : []
}
