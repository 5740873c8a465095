// The report's figures, and what the command logged.
import type { Plan } from '../../plan/aggregation'
import { plural } from '../../values/text'
import { type Tally, formatDuration, formatMemory } from '../diagnostics'
import { type Ending, found, totals } from '../dry-run/summary'
import type { AppliedDecision } from './decisions'
import { type Html, markup } from './html'
import { type Column, type Tone, heading, notice, table } from './parts'

const COLUMNS: Column[] = [{ width: '60%' }, { width: '40%', align: 'right' }]

export function statistics(plan: Plan, decisions: readonly AppliedDecision[], ending: Ending): Html {
  const { snapshot } = plan
  const { phases, startedAt } = ending.diagnostics
  const { matchAttempts, nonMatches, existingFusionForms } = totals(plan)
  const answered = decisions.filter(({ at }) => at !== undefined).length
  const settled = [...plan.outcomes.values()].filter(({ kind }) => kind !== 'excluded').length
  const baselines = plan.listed.filter(({ stored, identityId }) => !stored && identityId).length
  const times = phases.map(({ phase, elapsedMs }) => `${phase} ${formatDuration(elapsedMs)}`)

  const rows = [
    ['Fusion accounts found', snapshot.stored.length],
    ['Fusion accounts after the run', plan.listed.length],
    ['Identities found', snapshot.inScope.length],
    ['Identities given a Fusion account', baselines],
    ['Managed accounts found', found(plan).managedAccountsFound],
    ['Managed accounts processed', settled],
    ['Managed accounts analysed by Match', matchAttempts],
    ['Non-matches', nonMatches],
    ['Automatic matches', decisions.length - answered],
    ['Reviews found', snapshot.forms.length],
    ['Review instances found', existingFusionForms],
    ['Review decisions processed', answered],
    ['Reviews open after the run', plan.requests.length],
    ['Memory used', formatMemory(ending.usedBytes)],
    ['Total time', formatDuration(ending.now - startedAt)],
  ]
  const byPhase = markup`<p style="margin:0 3px;font-size:12px">Time per phase: ${times.join(' · ')}</p>`
  return markup`${heading('Statistics')}${table(COLUMNS, rows)}${byPhase}`
}

export function loggedProblems({ diagnostics: { errors, warnings } }: Ending): Html {
  if (errors.count + warnings.count === 0) return notice('good', 'No errors and no warnings.')
  return markup`${tallyNotice('bad', 'error', errors)}${tallyNotice('warning', 'warning', warnings)}`
}

function tallyNotice(tone: Tone, noun: string, { count, samples }: Tally): Html | false {
  const title = markup`<b>${plural(count, noun)}</b>${count > samples.length && ', among them:'}`
  const items = samples.map((sample) => markup`<li>${sample}</li>`)
  return (
    count > 0 && notice(tone, [title, markup`<ul style="margin:4px 0 0;padding-left:18px">${items}</ul>`])
  )
}
