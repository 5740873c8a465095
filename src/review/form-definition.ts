// Lays a review form out in ISC's elements and conditions.
import type { IdentityId } from '../model/ids'
import type { Language } from '../values/language'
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
  COLUMN_SET: { label: 'Decision', showLabel: false },
}

const IS_NEW = {
  sourceType: 'ELEMENT',
  source: 'newIdentity',
  operator: 'EQ',
  valueType: 'BOOLEAN',
  value: 'true',
}

export function formDefinition(subject: FormSubject, owner: IdentityId, language?: Language): FormDefinition {
  const texts = textsFor(language)
  const { field, labels } = candidateLabels(subject.candidates)
  const accountLines = valueLines('newidentity', subject.values, subject)
  const sections = subject.candidates.map((candidate, at) =>
    candidateSection(candidate, labels[at] ?? '', subject, texts),
  )
  const allLines = [...accountLines, ...sections.flatMap(({ lines }) => lines)]

  return {
    name: formName(subject.account, language),
    description: say(texts, 'formDescription'),
    owner: { type: 'IDENTITY', id: owner },
    formInput: Object.entries(formInput(subject)).map(([id, description]) => ({
      id,
      type: 'STRING',
      label: id,
      description,
    })),
    formElements: [
      ...(accountLines.length > 0 ? [accountSection(accountLines, subject, texts)] : []),
      decisionSection(subject, field, texts),
      ...sections.map(({ section }) => section),
    ],
    formConditions: [...sections.flatMap(({ conditions }) => conditions), ...allLines.map(readOnly)],
  }
}

function element(key: string, elementType: string, config: object): Element {
  return { id: key, key, elementType, config: { ...LOOKS[elementType], ...config }, validations: [] }
}

function textElement({ key, label, value, helpText }: Line): Element {
  return element(key, 'TEXT', { label, default: value, helpText })
}

function accountSection(lines: Line[], { account }: FormSubject, texts: Texts): Element {
  return element('topSection', 'SECTION', {
    label: say(texts, 'formHeading', { source: account.source.name }),
    description: say(texts, 'formIntro'),
    formElements: lines.map(textElement),
  })
}

function decisionSection({ candidates, sourceType }: FormSubject, labelField: string, texts: Texts): Element {
  const label = sourceType === 'authoritative' ? texts.newIdentity : texts.noMatch
  const isNew = element('newIdentity', 'TOGGLE', {
    label,
    trueLabel: label,
    falseLabel: texts.existingIdentity,
    helpText: say(texts, 'newIdentityHelp'),
    default: false,
  })
  const choice = element('identities', 'SELECT', {
    label: texts.existingIdentity,
    helpText: say(texts, 'existingIdentityHelp'),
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
    formElements: [columns],
  })
}

function candidateSection(candidate: FormCandidate, label: string, subject: FormSubject, texts: Texts) {
  const key = `${candidate.identityId}.selectionsection`
  const values = valueLines(candidate.identityId, candidate.values, subject)
  const scores = scoreLines(candidate, texts)
  const scoreHeader = element(`${candidate.identityId}.scoreDetailsHeader`, 'DESCRIPTION', {
    description: say(texts, candidate.band ? 'evidenceHelp' : 'scoreHelp'),
  })

  const isAnother = {
    sourceType: 'ELEMENT',
    source: 'identities',
    operator: 'NE',
    valueType: 'STRING',
    value: label,
  }
  return {
    lines: [...values, ...scores],
    section: element(key, 'SECTION', {
      label: say(texts, 'candidateHeading', { name: label }),
      formElements: [...values.map(textElement), scoreHeader, ...scores.map(textElement)],
    }),
    conditions: [condition([IS_NEW, isAnother], 'HIDE', key), condition([IS_NEW], 'DISABLE', key)],
  }
}

/** ISC has no read-only text, so each line is disabled once it has a value. */
function readOnly({ key }: Line): object {
  const isFilled = { sourceType: 'ELEMENT', source: key, operator: 'NOT_EM', valueType: 'STRING', value: '' }
  return condition([isFilled], 'DISABLE', key)
}

function condition(rules: object[], effectType: 'HIDE' | 'DISABLE', key: string): object {
  return {
    ruleOperator: rules.length > 1 ? 'OR' : 'AND',
    rules,
    effects: [{ effectType, config: { element: key } }],
  }
}
