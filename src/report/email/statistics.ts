// The report's figures, and what the command logged.
import type { Plan } from '../../plan/aggregation'
import { leaversIn } from '../../plan/leavers'
import { counted } from '../../values/counts'
import { type Tally, formatDuration, formatMemory } from '../diagnostics'
import { type Ending, totals } from '../dry-run/summary'
import type { AppliedDecision } from './decisions'
import { type Html, markup } from './html'
import { type Column, type Tone, brief, heading, notice, table } from './parts'

/** Each value with the words that follow it. */
type Figures = Record<string, string | number>

const COLUMNS: Column[] = [{ width: '26%' }, { width: '74%' }]

export function statistics(plan: Plan, decisions: readonly AppliedDecision[], ending: Ending): Html {
  const { snapshot } = plan
  const { phases, startedAt } = ending.diagnostics
  const { matchAttempts, nonMatches, existingFusionForms } = totals(plan)
  const answered = decisions.filter(({ at }) => at !== undefined).length
  const processed = [...plan.outcomes.values()].filter(({ kind }) => kind !== 'excluded').length
  const baselines = plan.listed.filter(({ stored, identityId }) => !stored && identityId).length
  const lost = plan.removals.reduce((sum, source) => sum + source.lost, 0)
  const leavers = leaversIn(plan).length

  const groups: Record<string, Figures> = {
    'Fusion accounts': {
      found: snapshot.stored.length,
      'after the run': plan.listed.length,
      ...(leavers > 0 && { 'of leavers': leavers }),
    },
    Identities: { found: snapshot.inScope.length, 'given a Fusion account': baselines },
    'Managed accounts': { found: snapshot.accounts.length, processed, ...(lost > 0 && { gone: lost }) },
    Match: {
      analysed: matchAttempts,
      'linked automatically': decisions.length - answered,
      'non-matched': nonMatches,
    },
    Reviews: {
      found: snapshot.forms.length,
      'instances found': existingFusionForms,
      processed: answered,
      'open after the run': plan.requests.length,
    },
    Run: { 'in all': formatDuration(ending.now - startedAt), 'of memory': formatMemory(ending.usedBytes) },
    Phases: Object.fromEntries(phases.map(({ phase, elapsedMs }) => [phase, formatDuration(elapsedMs)])),
  }
  const rows = Object.entries(groups).map(([title, figures]) => [title, figuresInLine(figures)])
  return markup`${heading('Statistics')}${table(COLUMNS, rows)}`
}

function figuresInLine(figures: Figures): Html[] {
  return Object.entries(figures).map(
    ([label, value]) =>
      markup`<span style="display:inline-block;margin-right:12px"><b>${value}</b> ${label}</span> `,
  )
}

export function loggedProblems({ diagnostics: { errors, warnings, kinds } }: Ending): Html {
  if (errors.count + warnings.count === 0) return notice('good', 'No errors and no warnings.')

  const repeated = kinds.filter(({ count }) => count > 1).map(({ kind, count }) => [count, brief(kind)])
  return markup`${tallyNotice('bad', 'error', errors)}${tallyNotice('warning', 'warning', warnings)}${
    repeated.length > 0 &&
    table(
      [
        { title: 'Cases', width: '16%' },
        { title: 'Kind', width: '84%' },
      ],
      repeated,
    )
  }`
}

function tallyNotice(tone: Tone, noun: string, { count, samples }: Tally): Html | false {
  const title = markup`<b>${counted(count, noun)}</b>${count > samples.length && ', among them:'}`
  const items = samples.map((sample) => markup`<li>${sample}</li>`)
  return (
    count > 0 && notice(tone, [title, markup`<ul style="margin:4px 0 0;padding-left:18px">${items}</ul>`])
  )
}
