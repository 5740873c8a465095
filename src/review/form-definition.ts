// Lays a review form out in ISC's elements and conditions.
import type { IdentityId } from '../model/ids'
import type { Language } from '../values/language'
import { shorten } from '../values/text'
import {
  type FormCandidate,
  type FormSubject,
  type Line,
  candidateLabels,
  formInput,
  scoreLines,
  valueLines,
} from './form-content'
import { formName } from './form-name'
import { type Texts, say, textsFor } from './texts/texts'

interface Element {
  id: string
  key: string
  elementType: string
  config: object
  validations: []
}

export interface FormDefinition {
  name: string
  description: string
  owner: { type: 'IDENTITY'; id: IdentityId }
  formInput: { id: string; type: 'STRING'; label: string; description: string }[]
  formElements: Element[]
  formConditions: object[]
}

/** Without these, ISC may show no heading. */
const LOOKS: Readonly<Record<string, object>> = {
  SECTION: { showLabel: true, labelStyle: 'h3', alignment: 'CENTER' },
  DESCRIPTION: { label: 'Details', showLabel: false },
  COLUMN_SET: { label: 'Columns', showLabel: false },
}

/** `input` is the subject's, if the caller has it. */
export function formDefinition(
  subject: FormSubject,
  owner: IdentityId,
  language?: Language,
  input: Record<string, string> = formInput(subject),
): FormDefinition {
  const texts = textsFor(language)
  const { field, labels } = candidateLabels(subject.candidates)
  const accountLines = valueLines('newidentity', subject.values, subject, texts)
  const sections = subject.candidates.map((candidate, at) =>
    candidateSection(candidate, labels[at] ?? '', accountLines, subject, texts),
  )

  return {
    name: formName(subject.account, language),
    description: say(texts, 'formDescription'),
    owner: { type: 'IDENTITY', id: owner },
    formInput: Object.entries(input).map(([id, description]) => ({
      id,
      type: 'STRING',
      label: id,
      description,
    })),
    formElements: [
      accountSection(accountLines, subject, texts),
      ...sections.map(({ section }) => section),
      decisionSection(subject, field, texts),
    ],
    formConditions: [...accountLines, ...sections.flatMap(({ lines }) => lines)].map(readOnly),
  }
}

function element(key: string, elementType: string, config: object): Element {
  return { id: key, key, elementType, config: { ...LOOKS[elementType], ...config }, validations: [] }
}

function textElement({ key, label, value, helpText }: Line): Element {
  return element(key, 'TEXT', { label, default: value, helpText })
}

function accountSection(
  lines: Line[],
  { account, name, doubt = 'whyClose' }: FormSubject,
  texts: Texts,
): Element {
  // ISC may show a description as HTML.
  const who = shorten(name ?? account.name ?? account.nativeId, 100).replace(/[<>&]/g, ' ')
  return element('topSection', 'SECTION', {
    label: say(texts, 'formHeading', { source: account.source.name }),
    description: `${say(texts, 'formIntro', { name: who })} ${say(texts, doubt)}`,
    formElements: lines.map(textElement),
  })
}

/** It is never hidden: a reviewer must not have to choose someone in order to see them. */
function candidateSection(
  candidate: FormCandidate,
  label: string,
  accountLines: Line[],
  subject: FormSubject,
  texts: Texts,
) {
  const { identityId, kinship } = candidate
  const under = (heading: string, lines: Line[]) =>
    lines.map((line) => ({ ...line, label: `${line.label} (${heading})` }))
  const ours = under(texts.thisAccount, accountLines).map((line) => ({
    ...line,
    key: `${identityId}.beside.${line.key}`,
  }))
  const theirs = under(texts.candidate, valueLines(identityId, candidate.values, subject, texts))
  const scores = scoreLines(candidate, texts, subject.shownAttributes)

  const sideBySide = element(`${identityId}.values`, 'COLUMN_SET', {
    columnCount: 2,
    columns: [ours.map(textElement), theirs.map(textElement)],
  })
  const scoreHeader = element(`${identityId}.scoreDetailsHeader`, 'DESCRIPTION', {
    description: say(texts, candidate.band ? 'evidenceHelp' : 'scoreHelp'),
  })
  return {
    lines: [...ours, ...theirs, ...scores],
    section: element(`${identityId}.selectionsection`, 'SECTION', {
      label: say(texts, 'candidateHeading', { name: label }),
      ...(kinship && { description: say(texts, kinship) }),
      formElements: [...(ours.length > 0 ? [sideBySide] : []), scoreHeader, ...scores.map(textElement)],
    }),
  }
}

function decisionSection(
  { candidates, sourceType, disablesIfNew }: FormSubject,
  labelField: string,
  texts: Texts,
): Element {
  const effect = sourceType === 'authoritative' ? 'thenCreated' : disablesIfNew ? 'thenDisabled' : 'thenLeft'
  const label = sourceType === 'authoritative' ? texts.newIdentity : texts.noMatch
  const isNew = element('newIdentity', 'TOGGLE', {
    label,
    trueLabel: label,
    falseLabel: texts.existingIdentity,
    helpText: `${say(texts, 'newIdentityHelp')} ${say(texts, effect)}`,
    default: false,
  })
  const choice = element('identities', 'SELECT', {
    label: texts.existingIdentity,
    helpText: `${say(texts, 'existingIdentityHelp')} ${say(texts, 'thenLinked')}`,
    maximum: 1,
    forceSelect: true,
    required: false,
    dataSource: {
      dataSourceType: 'SEARCH_V2',
      config: {
        indices: ['identities'],
        query: candidates.map(({ identityId }) => `id:${identityId}`).join(' OR '),
        label: labelField,
        sublabel: 'attributes.email',
        value: 'id',
      },
    },
  })

  const columns = element('decisionsColumnSet', 'COLUMN_SET', {
    columnCount: 2,
    columns: [[isNew], [choice]],
  })
  return element('identitiesSection', 'SECTION', {
    label: say(texts, 'decisionHeading'),
    formElements: [columns, element('comments', 'TEXTAREA', { label: texts.comments, required: false })],
  })
}

/** ISC has no read-only text, so each line is disabled once it has a value. */
function readOnly({ key }: Line): object {
  const isFilled = { sourceType: 'ELEMENT', source: key, operator: 'NOT_EM', valueType: 'STRING', value: '' }
  return {
    ruleOperator: 'AND',
    rules: [isFilled],
    effects: [{ effectType: 'DISABLE', config: { element: key } }],
  }
}
