// `unlink` and `merge`: the two ways to overrule Match.
import type { Command } from 'commander'
import { accountRefText } from '../model/results'
import { type Joined, joinPeople } from '../tasks/join'
import { type Unlinked, unlink } from '../tasks/unlink'
import { configFileOf } from '../workspace/workspace'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { oneLine } from './layout'

const NEXT = 'Nothing has moved yet. "fusion diff" shows the effect, and "fusion run" applies it.'

export function addUnlinkCommand(program: Command): void {
  const command = program
    .command('unlink')
    .description('undo a wrong link for good')
    .argument('<ref>', 'the account, as Source/accountId')
    .option('--to <@name>', 'correlate it to this identity by hand')

  addExamples(command, {
    'fusion unlink HR/1007': 'Never link it to that person again, and match it afresh',
    'fusion unlink HR/1007 --to @mara.jensen': 'Give it to the right person',
  })

  defineCommand<{ to?: string }>(command, async (workspace, terminal, flags) => {
    const unlinked = await unlink(workspace, { account: command.args[0] ?? '', to: flags.to }, terminal)
    const { from, to } = unlinked
    terminal.succeed({ json: { from, to }, lines: unlinkLines(unlinked, configFileOf(workspace).shown) })
  })
}

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('join a person who exists twice')
    .argument('<@name>', 'the identity to fold')
    .requiredOption('--into <@name>', 'the identity that stays, with its id, name and unique values')

  addExamples(command, {
    'fusion merge @mara.jensen1 --into @mara.jensen': "Move the first one's accounts to the second",
    'fusion merge @m.jensen --into @mara.jensen --config next.json': 'Write the card to another config',
  })

  defineCommand<{ into: string }>(command, async (workspace, terminal, { into }) => {
    const joined = await joinPeople(workspace, { fold: command.args[0] ?? '', keep: into }, terminal)
    terminal.succeed({ json: joined, lines: joinLines(joined, configFileOf(workspace).shown) })
  })
}

function unlinkLines(
  { account, from, to, withdrewDecision, followers }: Unlinked,
  configName: string,
): string[] {
  const ref = accountRefText(account)
  return [
    ...(followers.length > 0
      ? [`These came only by the key of ${ref}, and are settled afresh too: ${followers.join(', ')}.`]
      : []),
    ...(from ? [`${ref} is kept apart from @${from}, by a keepApart card in ${configName}.`] : []),
    ...(withdrewDecision ? ['Its answer in decisions.csv is withdrawn.'] : []),
    to ? `${ref} is correlated to @${to} by hand.` : 'The next run matches it afresh.',
    NEXT,
  ].map(oneLine)
}

function joinLines({ keep, fold, accounts, givenUp, added }: Joined, configName: string): string[] {
  const values = Object.entries(givenUp).map(([name, value]) => `${name} "${value}"`)
  return [
    `${configName} ${added ? 'now has' : 'already has'} a keepTogether card that folds @${fold} into @${keep}.`,
    ...(accounts.length > 0 ? [`These accounts will move: ${accounts.join(', ')}.`] : []),
    `@${keep} keeps their id, name and unique values, and the Fusion account of @${fold} goes.`,
    ...(values.length > 0 ? [`With it go its ${values.join(', ')}.`] : []),
    NEXT,
  ].map(oneLine)
}
