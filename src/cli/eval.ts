import { type Command, Option } from 'commander'
import { LANGUAGES, type Language } from '../expression/languages'
import { FusionError } from '../model/fusion-error'
import { type Wanted, evaluate } from '../tasks/eval/eval'
import type { Trial } from '../tasks/eval/trial'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns, oneLine } from './layout'
import type { Report } from './terminal'

interface Flags {
  language?: Language
  with?: string[]
  account?: string
  definition?: string
  unique?: boolean
}

export function addEvalCommand(program: Command): void {
  const command = program
    .command('eval')
    .description('try an expression on typed values or on an account, and show each step')
    .argument('[expression]', 'in single quotes, so that the shell leaves it alone')
    .addOption(new Option('--language <language>', 'velocity by default').choices(Object.keys(LANGUAGES)))
    .option(
      '--with <name=value>',
      'an attribute; also HR::title=…, identity::city=… or previous::dept=…; repeatable',
      (value, earlier?: string[]) => [...(earlier ?? []), value],
    )
    .option('--account <ref>', "take the values of a workspace's Source/accountId or @name")
    .option('--definition <name>', "try one of the workspace's definitions, in place of an expression")
    .option('--unique', 'read the expression as a unique definition')

  addExamples(command, {
    "fusion eval '{first | FIRST_N, 1}{last} | LOWER' --language formatter --with first=Ada --with last=Lind":
      'A pipeline, step by step',
    [`fusion eval '{"type": "upper"}' --language transform --with input=ada`]:
      'A transform, on its implicit input',
    'fusion eval --definition username --account HR/1007': "One of your definitions, on one person's values",
  })

  defineCommand<Flags>(command, async (workspace, terminal, flags) => {
    const wanted = wantedBy(command.args[0], flags)
    const trial = await evaluate(
      { ...workspace, wanted, values: flags.with ?? [], account: flags.account },
      terminal,
    )

    if (trial.result.kind !== 'error') return terminal.succeed(reportOn(trial))

    terminal.preview(reportOn(trial))
    throw new FusionError('failed', `It gives no value: ${trial.result.why}.`)
  })
}

function wantedBy(expression: string | undefined, { definition, language, unique }: Flags): Wanted {
  if (definition === undefined && expression?.trim())
    return { expression, language: language ?? 'velocity', isUnique: unique === true }
  if (definition !== undefined && expression === undefined && !language && !unique) return { definition }

  throw new FusionError(
    'bad-input',
    definition === undefined
      ? 'Give an expression, or --definition NAME. If you gave one, put it in single quotes: a shell replaces $name.'
      : '--definition takes the place of an expression, of --language and of --unique.',
  )
}

function reportOn({ result, steps, next }: Trial): Report {
  const value = result.kind === 'value' ? result.value : null
  const stepLines = columns(
    steps.map((each) => [each.step, each.value === null ? '(none)' : JSON.stringify(each.value)]),
  )

  const verdicts = {
    value: `Result: ${JSON.stringify(value)}`,
    blank: 'No value: the result is blank.',
    unresolved: `No value: ${'why' in result ? result.why : ''}.`,
    error: undefined,
  }
  const lines = [
    verdicts[result.kind] ?? [],
    next?.length ? `If that is taken: ${next.join(', ')}. Nobody else's values were checked.` : [],
  ]
  return { json: { value, steps, next }, lines: [...stepLines, ...lines.flat().map(oneLine)] }
}
