import type { Command } from 'commander'
import { type AccountResult, accountRefText } from '../model/results'
import { type Explanation, explain } from '../tasks/explain/explain'
import type { Miss, Pair } from '../tasks/explain/pairs'
import type { ValueOrigin } from '../tasks/explain/values'
import { defineCommand } from './define-command'
import { candidateLines, candidateTitle } from './evidence-lines'
import { addExamples } from './examples'
import { columns, oneLine, showValue } from './layout'

const LONGEST_VALUE = 40
const LONGEST_NOTE = 120

const STANDINGS: Record<AccountResult['outcome'], string> = {
  linked: 'linked to',
  created: 'the origin of the new person',
  review: 'under review',
  deferred: 'deferred',
  unmatched: 'unmatched',
  excluded: 'excluded',
  failed: 'withheld',
}

export function addExplainCommand(program: Command): void {
  const command = program
    .command('explain')
    .description('show why an account or a person stands where it does, and save nothing')
    .argument('<ref>', 'an account, as Source/accountId, or a person, as @name')
    .option('--against <ref>', 'score this pair too, and name what stops it')
    .option('--fresh', 'explain a first load, not the last run')

  addExamples(command, {
    'fusion explain HR/1007': 'Its outcome, the evidence, and who it nearly matched',
    'fusion explain @mara.jensen': 'Her accounts, and where each of her values came from',
    'fusion explain HR/1007 --against @mara.jensen': 'Why are these two no match?',
  })

  defineCommand<{ against?: string; fresh?: boolean }>(command, async (workspace, terminal, flags) => {
    const { against, fresh } = flags
    const explanation = await explain({ ...workspace, ref: command.args[0] ?? '', against, fresh }, terminal)
    terminal.succeed({ json: explanation, lines: explanationLines(explanation) })
  })
}

export function explanationLines(explanation: Explanation): string[] {
  const { ref, isPreview, offeredTo, nearMisses, against, effects, history } = explanation
  const isPerson = ref.startsWith('@')

  const blocks = [
    isPreview ? ['No run has saved this yet. It is what the next one would do, and ids are previews.'] : [],
    isPerson ? [personLine(explanation)] : [],
    ...explanation.accounts.map((account, at) => accountLines(explanation, account, at)),
    !isPerson && explanation.accounts.length === 0
      ? [oneLine(`${ref} is not fused: no enabled card in sources names its source.`)]
      : [],
    section('A candidate for', columns(offeredTo.map((each) => offerRow(each, ref)))),
    against ? section(`Against ${against.ref}`, pairLines(against, explanation)) : [],
    // The pair is what was asked about, so nobody else is shown beside it.
    section('Nearest misses', against ? [] : nearMisses.flatMap((miss) => missLines(miss, isPerson))),
    section('Settings at work', columns(effects.map(({ key, message }) => [key, message]))),
    section(valuesHeading(explanation), columns(explanation.values.flatMap(valueRows))),
    section('History', columns(history.map((line) => [line]))),
  ]
  return blocks.filter((block) => block.length > 0).flatMap((block, at) => (at > 0 ? ['', ...block] : block))
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [oneLine(heading), ...lines] : []
}

function personLine({ ref, person, accounts }: Explanation): string {
  if (!person) return oneLine(`${ref} has no Fusion account: the identity scope leaves it out.`)
  return oneLine(
    `${ref} is the person ${person.personId}${accounts.length > 0 ? '' : ', and has no account'}.`,
  )
}

function accountLines({ ref, decided, next }: Explanation, account: AccountResult, at: number): string[] {
  const { accountId, accountName } = account
  const own = accountRefText(account)
  const { why = '', on } = decided[at] ?? {}
  const later = next.find((each) => accountRefText(each) === own)
  const label = accountName === accountId ? own : `${own} (${accountName})`

  // A person's page would be long with every account's rivals.
  const shown = (result: AccountResult) =>
    result.candidates
      .filter(({ identity }) => own === ref || `@${identity}` === ref)
      .flatMap((candidate) => candidateLines(candidateTitle(candidate), candidate))

  return [
    oneLine(`${label} is ${standingOf(account)}${on ? `, since ${on}` : ''}.`),
    oneLine(`  ${why}`),
    ...shown(account),
    ...(later
      ? [oneLine(`After the next run it is ${standingOf(later)}. ${later.reason ?? ''}`).trim()]
      : []),
    ...(later ? shown(later) : []),
  ]
}

function standingOf({ outcome, identity }: AccountResult): string {
  return identity ? `${STANDINGS[outcome]} @${identity}` : STANDINGS[outcome]
}

function offerRow(account: AccountResult, ref: string): string[] {
  const score = account.candidates.find(({ identity }) => `@${identity}` === ref)?.score
  return [accountRefText(account), `${STANDINGS[account.outcome]}, with a score of ${score}`]
}

function missLines(miss: Miss, namesAccount: boolean): string[] {
  const title = candidateTitle(miss) + (namesAccount ? ` for ${miss.account}` : '')
  const remarks = miss.isMatch ? ['It is a match as things stand now.'] : []
  return candidateLines(title, miss, [...miss.stoppedBy, ...remarks])
}

function pairLines(pair: Pair, { ref, accounts }: Explanation): string[] {
  const other = pair.account === ref ? pair.ref : ref
  const isSettled = accounts.some((each) => each.identity && accountRefText(each) === pair.account)
  const verdict = isSettled
    ? 'It is a match as things stand now, but a settled account is never scored again.'
    : 'It is a match.'
  return candidateLines(
    `${pair.account} and ${other}`,
    pair,
    pair.stoppedBy.length > 0 ? pair.stoppedBy : [verdict],
  )
}

function valuesHeading({ person, next }: Explanation): string {
  if (!person) return 'Its values, after Map and Define'
  return `Values of @${person.identity}${next.length > 0 ? ', after the next run' : ''}`
}

function valueRows({ attribute, value, from, note, overruled }: ValueOrigin): string[][] {
  const origin = [from && `from ${from}`, note && showValue(note, LONGEST_NOTE)].filter(Boolean).join(': ')
  return [
    [attribute, showValue(value, LONGEST_VALUE), origin],
    ...overruled.map((lost) => [
      '',
      `  not ${showValue(lost.value, LONGEST_VALUE)}`,
      `  from ${lost.from}: ${lost.why}`,
    ]),
  ]
}
