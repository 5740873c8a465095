import { type Command, InvalidArgumentError } from 'commander'
import { DUPLICATES_FILE, type DuplicatePair, duplicates } from '../tasks/duplicates'
import { counted } from '../values/counts'
import { defineCommand } from './define-command'
import { candidateLines } from './evidence-lines'
import { addExamples } from './examples'
import { shellWord } from './layout'

interface Flags {
  minScore?: number
  exitCode?: boolean
}

/** The rest get one line each. */
const SHOWN_IN_FULL = 10

export function addDuplicatesCommand(program: Command): void {
  const command = program
    .command('duplicates')
    .description('list the people who seem to exist twice, and merge nothing')
    .option(
      '--min-score <score>',
      'the lowest score to list (default: what Match would have reviewed)',
      readScore,
    )
    .option('--exit-code', 'exit with 3 if there are any')

  addExamples(command, {
    'fusion duplicates': 'Each pair with its evidence, and the command that joins it',
    'fusion duplicates --min-score 99 --exit-code': 'Fail if anybody almost surely exists twice',
  })

  defineCommand<Flags>(command, async (workspace, terminal, { minScore, exitCode }) => {
    const pairs = await duplicates({ ...workspace, minScore }, terminal)
    const json = {
      pairs: pairs.map((pair) => ({ ...pair, command: mergeCommand(pair) })),
      files: { duplicates: DUPLICATES_FILE },
    }
    terminal.succeed({ json, lines: pairs.length > 0 ? pairLines(pairs) : ['Nobody seems to exist twice.'] })
    if (exitCode && pairs.length > 0) process.exitCode = 3
  })
}

function readScore(text: string): number {
  const score = text.trim() === '' ? NaN : Number(text)
  if (score >= 0 && score <= 100) return score
  throw new InvalidArgumentError('It must be a number from 0 to 100.')
}

function mergeCommand({ identity, candidate }: DuplicatePair): string {
  return `fusion merge ${shellWord(`@${identity}`)} --into ${shellWord(`@${candidate.identity}`)}`
}

function pairLines(pairs: readonly DuplicatePair[]): string[] {
  const inFull = pairs
    .slice(0, SHOWN_IN_FULL)
    .flatMap((pair) => [
      ...candidateLines(`@${pair.identity} and @${pair.candidate.identity}`, pair.candidate),
      `    ${mergeCommand(pair)}`,
      '',
    ])
  const inBrief = pairs
    .slice(SHOWN_IN_FULL)
    .map((pair) => `  ${mergeCommand(pair)}  # ${pair.candidate.score}`)

  return [
    ...inFull,
    ...(inBrief.length > 0 ? [...inBrief, ''] : []),
    `${counted(pairs.length, 'pair')} may be one person, and ${DUPLICATES_FILE} has their values. Nothing was merged.`,
  ]
}
