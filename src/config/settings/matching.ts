import * as z from 'zod'
import { LANGUAGES } from '../../values/language'
import {
  type Card,
  type Setting,
  cards,
  choice,
  list,
  number,
  since22,
  startingEmpty,
  text,
  toggle,
  yesOrNo,
} from '../setting'
import { LANGUAGE, expressionText } from './languages'

export const ALGORITHMS = {
  'name-matcher': 'Name matcher: whole names, in any word order',
  'jaro-winkler': 'Jaro-Winkler: short text with typos',
  lig3: 'LIG3: edits, for dates, numbers and addresses',
  dice: 'Dice: shared letter pairs, for longer text',
  'double-metaphone': 'Double Metaphone: how it sounds',
  binary: 'Binary: identical text, or nothing',
  custom: 'Custom: a Velocity template',
}

export type Algorithm = keyof typeof ALGORITHMS

/** Any text is accepted: an unknown algorithm skips its rule, and doesn't stop the source. */
const algorithm: Setting<string> = {
  ...choice(
    { label: 'Algorithm', help: 'How the two values are scored, from 0 to 100.' },
    ALGORITHMS,
    'name-matcher',
  ),
  schema: () => z.string({ error: 'must be text' }),
}

const RULE_CARD = {
  attribute: text({ label: 'Attribute', help: 'A Fusion attribute, after Map and Define.', required: true }),
  algorithm,
  customVelocityExpression: text(
    {
      label: 'Velocity template',
      help: 'Prints a score, from $accountValue, $candidateValue and $attribute.',
      shownWhen: ['algorithm', 'custom'],
    },
    'textarea',
  ),
  fusionScore: number(
    {
      label: 'Threshold and weight',
      help: "The rule's weight in the combined score, and the score that a mandatory rule must reach.",
    },
    0,
    { min: 0, max: 100 },
  ),
  mandatory: toggle({
    label: 'Mandatory',
    help: 'A pair that fails this rule is no match, whatever else agrees.',
  }),
  skipMatchIfMissing: toggle(
    {
      label: 'Skip if a value is missing',
      help: 'Off, a missing value scores 0. A mandatory rule is never skipped.',
    },
    true,
  ),
  skipMatchIfThresholdNotMet: toggle({
    label: 'Skip if below its threshold',
    help: 'The rule can then raise the combined score, but hardly lower it. A mandatory rule is never skipped.',
  }),
  ignoreCase: yesOrNo(
    {
      label: 'Ignore letter case',
      help: 'Empty means yes for jaro-winkler and dice, and no for binary and custom. The others always ignore it.',
    },
    undefined,
  ),
  mergeIfMissing: toggle({
    label: 'A missing value does not stop a link',
    help: 'Under fusionAutoMergeScore, the rule is then left out of the merge score. Off, it counts 0 there.',
  }),
}

export type RuleCard = Card<typeof RULE_CARD>

const KEY_SOURCE = text({
  label: 'Source',
  help: 'The managed source whose new accounts are looked up.',
  required: true,
})
const KEY_ATTRIBUTE = { label: 'Key attribute', help: 'As that source names it, such as employeeNumber.' }
const SEARCH_IN = list({
  label: 'Look in',
  help: 'Such as Directory::employeeID. All accounts of that source count, and it need not be managed.',
})

export const MATCH = {
  matchingConfigs: cards(
    { label: 'Rules', help: 'With no rules, nobody matches.' },
    { noun: 'rule', title: 'attribute', subtitle: 'algorithm' },
    RULE_CARD,
  ),
  fusionAverageScore: number(
    { label: 'Combined threshold', help: "A pair matches if the rules' weighted mean reaches this." },
    80,
    { min: 0, max: 100 },
  ),
  fusionMergingExactMatch: toggle({
    label: 'Link exact matches without review',
    help: 'Only if exactly one person has equal values under every rule, none of them blank or a placeholder.',
  }),
  fusionAutoMergeScore: since22(
    number(
      {
        label: 'Link from this score',
        help: 'With linking on, inexact matches from this score are linked too, unless a guard holds. It must be above the combined threshold. Empty means exact matches only.',
      },
      undefined,
      { min: 0, max: 100 },
    ),
  ),
  matchAllAccounts: yesOrNo(
    {
      label: 'Compare with every linked account',
      help: "A rule takes its best score over the person's value and those of their accounts, such as a former surname. Empty means yes.",
    },
    true,
  ),
  placeholderValues: list({
    label: 'More placeholders',
    help: 'Values that stand for "unknown" in your data. They never make a match exact.',
  }),
  keepLastMatchValues: yesOrNo(
    {
      label: 'Recognise leavers who return',
      help: 'A person with no authoritative account left keeps the last values that Match compares, though other accounts stay linked. Empty means yes, if anything is compared.',
    },
    undefined,
  ),
  linkKeys: cards(
    {
      label: 'Link keys',
      help: 'Exact keys, tried in order before Match. A new account whose key leads to one person is linked with no review, unless something speaks against it.',
    },
    { noun: 'key', title: 'source', subtitle: 'attribute' },
    {
      source: KEY_SOURCE,
      attribute: text(KEY_ATTRIBUTE),
      language: LANGUAGE,
      expression: expressionText({
        label: 'Or an expression',
        help: "Makes the key from the account's attributes, say without a prefix or a domain.",
      }),
      searchIn: SEARCH_IN,
    },
  ),
  rehireKeys: cards(
    {
      label: 'Rehire keys',
      help: 'Like link keys, and tried after them, all at once. For a number that someone who returns still has.',
    },
    { noun: 'key', title: 'attribute', subtitle: 'source' },
    { source: KEY_SOURCE, attribute: text({ ...KEY_ATTRIBUTE, required: true }), searchIn: SEARCH_IN },
  ),
  keepApart: cards(
    {
      label: 'Keep apart',
      help: 'Pairs that are never matched. If they are linked, the next run unlinks them.',
    },
    { noun: 'pair', title: 'account', subtitle: 'identity' },
    {
      source: text({ label: 'Source', help: "The managed source's name.", required: true }),
      account: text({ label: 'Account', help: "The account's native id.", required: true }),
      identity: text({ label: 'Identity', help: "The identity's name.", required: true }),
    },
  ),
  keepTogether: cards(
    {
      label: 'Keep together',
      help: 'Two identities that are one person. The next run moves the accounts, and a later one deletes the folded Fusion account.',
    },
    { noun: 'join', title: 'fold', subtitle: 'keep' },
    {
      keep: text({
        label: 'Identity to keep',
        help: 'Its name. Its id, name and unique values stay.',
        required: true,
      }),
      fold: text({
        label: 'Identity to fold into it',
        help: 'Its name. Its accounts move, and are correlated to the one that is kept.',
        required: true,
      }),
    },
  ),
}

/** Any text is accepted, such as `fr-CA` or `French`. */
const defaultLanguage: Setting<string> = {
  ...choice(
    {
      label: 'Default language',
      help: 'For a reviewer whose identity names none of these.',
    },
    LANGUAGES,
    'en',
  ),
  schema: () => z.string({ error: 'must be text' }),
}

export const REVIEW = {
  fusionEnableManualReview: since22(
    yesOrNo(
      {
        label: 'Review matches',
        help: 'Empty means yes. Off, a match that is too weak to link is no match. With linking off too, every match is withheld.',
      },
      true,
    ),
  ),
  fusionOwnerIsGlobalReviewer: toggle({
    label: 'The owners review every source',
    help: "Makes this source's owner and governance group reviewers, for as long as they are that.",
  }),
  fusionFormAttributes: list({
    label: 'Attributes shown',
    help: 'In forms, emails and reports. Empty means that a form shows what Match compares, and an email only the names.',
  }),
  fusionMaxCandidatesForForm: number({ label: 'Candidates on a form', help: 'The best ones are shown.' }, 3, {
    min: 1,
    max: 15,
    whole: true,
  }),
  fusionFormExpirationDays: number(
    { label: 'Days to answer', help: 'An expired form decides nothing: the account is matched again.' },
    7,
    { min: 1, formOnly: true },
  ),
  reviewersPerForm: number(
    {
      label: 'Reviewers for each review',
      help: 'Each new review goes to those who have the fewest open. Empty means all.',
      initial: 1,
    },
    undefined,
    { min: 1, whole: true },
  ),
  fusionReviewEmail: choice(
    { label: 'Review emails', help: 'How a reviewer hears of new forms.', initial: 'digest' },
    { each: 'One for each form', digest: 'One for each reviewer and run' },
    'each',
  ),
  deferLookAlikes: yesOrNo(
    {
      label: 'Ask only once every candidate exists',
      help: 'An account waits while it looks like a person created in this run, or like an authoritative account that awaits a decision. Empty means yes, but for a source with deferredMatching off.',
    },
    undefined,
  ),
  maxNewReviewsPerRun: number(
    {
      label: 'New reviews a run',
      help: 'The likeliest matches go first, and the rest are withheld until their turn. Empty means no limit.',
    },
    undefined,
    { min: 0, whole: true },
  ),
  enableLocalization: startingEmpty(
    toggle({
      label: "Ask in the reviewer's language",
      help: 'Applies to forms and review emails. Reports stay in English.',
    }),
  ),
  defaultLanguage: startingEmpty(defaultLanguage),
  identityLanguageAttribute: startingEmpty(
    text({
      label: 'Language attribute',
      help: 'An identity attribute, tried before preferredLanguage, language, locale and userLanguage.',
    }),
  ),
  fusionReportOnAggregation: toggle({
    label: 'Email a report after each aggregation',
    help: "To this source's owner and governance group.",
  }),
}
