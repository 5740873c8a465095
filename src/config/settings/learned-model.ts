import { KINDS } from '../../model/kinds'
import { cards, choice, list, number, text, toggle } from '../setting'

const WHEN_LEARNED = ['matchModel', 'learned'] as const

export const LEARNED_MODEL = {
  matchModel: choice(
    {
      label: 'Match model',
      help: 'The learned model needs only the attributes to compare. It leaves the rules and their threshold unused.',
    },
    { weighted: 'Weighted rules', learned: 'Learned from your data' },
    'weighted',
  ),
  matchAttributes: cards(
    {
      label: 'Attributes to compare',
      help: 'With none, the attributes of the rules are compared.',
      shownWhen: WHEN_LEARNED,
    },
    { noun: 'attribute', title: 'attribute', subtitle: 'kind' },
    {
      attribute: text({
        label: 'Attribute',
        help: 'A Fusion attribute, after Map and Define.',
        required: true,
      }),
      kind: choice(
        {
          label: 'Kind',
          help: 'How its values are compared. Empty means that it is told from the name and the values.',
        },
        KINDS,
        undefined,
      ),
    },
  ),
  matchReviewProbability: number(
    {
      label: 'Review from (%)',
      help: 'An account whose best candidate is less likely than this is no match.',
      shownWhen: WHEN_LEARNED,
    },
    30,
    { min: 1, max: 99 },
  ),
  matchLinkProbability: number(
    {
      label: 'Link from (%)',
      help: 'A candidate this likely needs no review, unless a guard holds.',
      shownWhen: WHEN_LEARNED,
    },
    99,
    { min: 90, max: 100 },
  ),
  matchAutoLink: toggle({
    label: 'Link sure matches without review',
    help: 'Off, every match is reviewed. Look at a dry run before you turn it on.',
    shownWhen: WHEN_LEARNED,
  }),
  matchModelPinned: toggle({
    label: 'Pin the model',
    help: 'Keeps the stored model as it is, through resets too.',
    shownWhen: WHEN_LEARNED,
  }),
  matchNicknames: list({
    label: 'More nicknames',
    help: 'Each entry is a given name and its other forms, with commas between: Margarethe, Grete, Gretl.',
    shownWhen: WHEN_LEARNED,
  }),
}
