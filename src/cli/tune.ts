import { type Command, Option } from 'commander'
import { type TuneOptions, type Tuning, tune } from '../tasks/tune/tune'
import { counted } from '../values/counts'
import { describeSettingChanges } from '../workspace/settings-changes'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns, oneLine, shellWord } from './layout'

type Flags = Pick<TuneOptions, 'truth' | 'estimate' | 'model' | 'write'>

const MODELS = {
  learned: { name: 'The learned model', threshold: 'probability', linking: 'matchAutoLink' },
  weighted: { name: 'The weighted rules', threshold: 'score', linking: 'fusionMergingExactMatch' },
}

export function addTuneCommand(program: Command): void {
  const command = program
    .command('tune')
    .description('show precision, recall and review load at each threshold, and propose settings')
    .option(
      '--truth <file>',
      'whom each account belongs to (default: correlations and decisions, else estimates)',
    )
    .addOption(new Option('--estimate', 'use no labels, even if there are correlations').conflicts('truth'))
    .addOption(
      new Option('--model <model>', "the model to tune (default: the config's)").choices(Object.keys(MODELS)),
    )
    .option('--write <file>', 'save the whole config with the proposed settings')

  addExamples(command, {
    'fusion tune': 'Measure against the links that ISC and reviewers have made',
    'fusion tune --truth truth.csv --write tuned.json': 'Measure against a truth file, and save the proposal',
    'fusion tune --model learned': 'What the learned model would do in place of your rules',
  })

  defineCommand<Flags>(command, async (workspace, terminal, { truth, estimate, model, write }) => {
    const tuning = await tune({ ...workspace, truth, estimate, model, write }, terminal)
    const lines = [
      ...methodLines(tuning),
      '',
      ...curveLines(tuning),
      ...linkingAdvice(tuning),
      '',
      ...proposalLines(tuning, write),
    ]
    terminal.succeed({ json: tuning, lines })
  })
}

function methodLines({ model, labels, accounts }: Tuning): string[] {
  const heading = `${MODELS[model].name}, on ${counted(accounts.scored, 'account')} as in a first load.`
  if (labels === 'estimated')
    return [
      heading,
      "There are no labels. The figures are the learned model's own estimates, and tend to be too good.",
    ]

  const source =
    labels === 'truth'
      ? 'the truth file'
      : 'correlations and decisions, with one person in four hidden to make strangers'
  return [
    heading,
    `Labels: ${source}.`,
    `Settings are chosen on ${accounts.fitted} labelled accounts, and measured on ${accounts.measured} others.`,
  ]
}

function curveLines({ model, curve, threshold, sureLinks, labels }: Tuning): string[] {
  const { threshold: measure, linking } = MODELS[model]
  const header = [measure, 'precision', 'recall', 'F1', 'reviews', `with ${linking}`]
  const rows = curve.map((point) => {
    const shares = [point.precision, point.recall, point.f1].map((share) => share?.toFixed(4) ?? '-')
    const cells = [point.threshold, ...shares, point.reviews, point.reviewsWithLinking]
    return [
      ...cells.map((cell, at) => String(cell).padStart(header[at]!.length)),
      point.threshold === threshold ? '← proposed' : '',
    ]
  })

  const wrong = labels === 'estimated' ? `about ${Math.round(sureLinks.wrong)}` : sureLinks.wrong
  return [
    ...columns([[...header, ''], ...rows]),
    '',
    `With ${linking}, ${wrong} of ${counted(sureLinks.links, 'measured link')} would be wrong.`,
  ]
}

function proposalLines({ settings }: Tuning, write: string | undefined): string[] {
  if (settings.length === 0)
    return [
      `No other threshold or weight does better.${write ? ` ${oneLine(write)} is a copy of the config.` : ''}`,
    ]

  const next = write
    ? `Saved. To see whom it affects: fusion diff ${shellWord(write)} --base fusion.json --fresh`
    : 'To save it, add --write tuned.json.'
  return ['Proposed', ...describeSettingChanges(settings).map((line) => `  ${oneLine(line)}`), '', next]
}

function linkingAdvice({ model, curve, threshold }: Tuning): string[] {
  const { reviews, reviewsWithLinking } = curve.find((point) => point.threshold === threshold)!
  if (reviews === reviewsWithLinking) return []

  const saved = counted(reviews - reviewsWithLinking, 'review')
  return [`Turning it on would save ${saved}. That is your step: set "${MODELS[model].linking}": true.`]
}
