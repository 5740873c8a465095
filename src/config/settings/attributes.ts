import {
  type Card,
  type ValuesOf,
  cards,
  choice,
  list,
  number,
  since22,
  text,
  toggle,
  yesOrNo,
} from '../setting'
import { expressionSchema, LANGUAGE, LIBRARY, expressionText } from './languages'

const MERGES = {
  first: 'The first value found',
  list: 'All values, as a list',
  concatenate: 'All values, as [a] [b]',
  mainAccount: "The main account's value, or else the origin's",
  originAccount: "The origin account's value",
}

const MAP_CARD = {
  newAttribute: text({ label: 'Fusion attribute', help: 'The attribute to fill.', required: true }),
  existingAttributes: list({
    label: 'Read from',
    help: "Attributes of the managed accounts, tried in order. The Fusion attribute's own name is tried last.",
  }),
  attributeMerge: choice(
    { label: 'Merge', help: 'Empty means the default merge.' },
    { ...MERGES, source: 'The value from one source' },
    undefined,
  ),
  source: text({
    label: 'Source',
    help: "A source's name, or $originSource for the one that the person came from.",
    shownWhen: ['attributeMerge', 'source'],
  }),
}

export const MAP = {
  attributeMerge: choice(
    {
      label: 'Default merge',
      help: 'For an attribute that several accounts have. Under NG 2.2, absent means mainAccount.',
    },
    MERGES,
    'first',
  ),
  promoteMainAccountWhenOriginMissing: since22(
    toggle({
      label: 'Hand over when the origin is gone',
      help: 'The first linked account is then the main one. Off, what was read from the origin alone stays as it was.',
    }),
  ),
  attributeMaps: cards(
    {
      label: 'Attribute maps',
      help: 'An attribute with no card is read from the attributes of its own name.',
    },
    { noun: 'map', title: 'newAttribute', subtitle: 'attributeMerge' },
    MAP_CARD,
  ),
}

const TRANSFORMS = {
  normalize: toggle({ label: 'Transliterate', help: 'To plain Latin letters, and without apostrophes.' }),
  trim: toggle({ label: 'Trim', help: 'Removes white space at both ends.' }),
  case: choice(
    { label: 'Letter case', help: 'Capitalize raises the first letter of each word, and lowers none.' },
    { same: 'As it is', lower: 'Lower', upper: 'Upper', capitalize: 'Capitalize' },
    'same',
  ),
  spaces: toggle({ label: 'Remove spaces', help: 'Removes all white space.' }),
  maxLength: number(
    {
      label: 'Longest length',
      help: 'A unique value keeps its counter when it is cut. Empty or 0 means no limit.',
    },
    0,
    { min: 0, whole: true, formOnly: true },
  ),
}

export type Transforms = ValuesOf<typeof TRANSFORMS>

const DEFINITION = {
  name: text({ label: 'Attribute', help: 'The attribute to fill.', required: true }),
  language: LANGUAGE,
  expression: expressionText({
    label: 'Expression',
    help: 'In Velocity, such as $firstname $lastname. Write an optional part as $!middle.',
  }),
}

const NORMAL_CARD = {
  ...DEFINITION,
  refresh: toggle({
    label: 'Evaluate in every run',
    help: "Off, it is evaluated only when the person's accounts or identity change.",
  }),
  static: toggle({
    label: 'Write once',
    help: 'Evaluated only while the attribute has no value. Once stored, nothing changes it.',
  }),
  ...TRANSFORMS,
}

const UNIQUE_CARD = {
  ...DEFINITION,
  fallbacks: list(
    {
      label: 'Fallback patterns',
      help: 'In the same language. Each is tried when those before it are taken, or give no value.',
    },
    expressionSchema,
  ),
  checkAgainst: list({
    label: 'Also taken if found in',
    help: 'Such as Directory::mail or Identities::email. All accounts of that source count, and it need not be managed.',
  }),
  checkMode: choice(
    { label: 'Compare', help: 'By its local part, an address is taken in every domain.' },
    { value: 'Whole values', localPart: 'The part before @' },
    'value',
  ),
  reservedValues: list({
    label: 'Reserved values',
    help: 'Never issued, whole or before an @, in any letter case. * stands for any text, as in admin*.',
  }),
  useIncrementalCounter: toggle({
    label: 'Number everyone in sequence',
    help: 'Off, $counter is empty at first, and counts from 1 only while the value is taken.',
  }),
  counterStart: number(
    {
      label: 'First number',
      help: 'Has no effect once a number has been issued.',
      shownWhen: ['useIncrementalCounter', 'true'],
    },
    1,
    { min: 0, whole: true },
  ),
  counterPerBase: toggle({
    label: 'A sequence for each base',
    help: 'The base is the value without its number, so ab1 and ab2 count apart from cd1.',
    shownWhen: ['useIncrementalCounter', 'true'],
  }),
  digits: number({ label: 'Counter digits', help: 'Zeros pad the counter to this length.' }, 1, {
    min: 0,
    max: 100,
    whole: true,
  }),
  neverReuse: yesOrNo(
    {
      label: 'Never reuse a value',
      help: 'A value that is renewed, or whose account is deleted as empty or folded, goes to nobody else. Empty means yes.',
    },
    true,
  ),
  ...TRANSFORMS,
}

export type NormalCard = Card<typeof NORMAL_CARD>
export type UniqueCard = Card<typeof UNIQUE_CARD>

export const DEFINE = {
  normalAttributeDefinitions: cards(
    { label: 'Normal definitions', help: 'Evaluated in order, after Map and before Match.' },
    { noun: 'definition', title: 'name', subtitle: 'expression' },
    NORMAL_CARD,
  ),
  uniqueAttributeDefinitions: cards(
    {
      label: 'Unique definitions',
      help: 'Issued once, after Match. No two people get the same value, in any letter case. $UUID gives a UUID.',
    },
    { noun: 'unique definition', title: 'name', subtitle: 'expression' },
    UNIQUE_CARD,
  ),
  maxAttempts: number(
    {
      label: 'Tries for a unique value',
      help: 'After that many, the person goes without.',
      startsEmpty: true,
    },
    10_000,
    { min: 1, whole: true },
  ),
  renewOnEnable: yesOrNo(
    {
      label: 'Renew unique values on enable',
      help: 'Enabling an account then makes them again, but for the id and the name. Empty means no: only blank ones are filled.',
    },
    false,
  ),
  ...LIBRARY,
}
