// Lays a review form out in ISC's elements and conditions.
import type { IdentityId } from '../model/ids'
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

const IS_NEW = {
  sourceType: 'ELEMENT',
  source: 'newIdentity',
  operator: 'EQ',
  valueType: 'BOOLEAN',
  value: 'true',
}

export function formDefinition(subject: FormSubject, owner: IdentityId): FormDefinition {
  const { field, labels } = candidateLabels(subject.candidates)
  const accountLines = valueLines('newidentity', subject.values, subject)
  const sections = subject.candidates.map((candidate, at) =>
    candidateSection(candidate, labels[at] ?? '', subject),
  )
  const allLines = [...accountLines, ...sections.flatMap(({ lines }) => lines)]

  return {
    name: formName(subject.account),
    description: 'Identity Fusion asks whether an account belongs to a known person.',
    owner: { type: 'IDENTITY', id: owner },
    formInput: Object.entries(formInput(subject)).map(([id, description]) => ({
      id,
      type: 'STRING',
      label: id,
      description,
    })),
    formElements: [
      ...(accountLines.length > 0 ? [accountSection(accountLines, subject)] : []),
      decisionSection(subject, field),
      ...sections.map(({ section }) => section),
    ],
    formConditions: [...sections.flatMap(({ conditions }) => conditions), ...allLines.map(readOnly)],
  }
}

function element(key: string, elementType: string, config: object): Element {
  return { id: key, key, elementType, config, validations: [] }
}

function textElement({ key, label, value, helpText }: Line): Element {
  return element(key, 'TEXT', { label, default: value, helpText })
}

function accountSection(lines: Line[], { account }: FormSubject): Element {
  return element('topSection', 'SECTION', {
    label: `Fusion review required for ${account.source.name}`,
    description: 'This account looks like one or more known people. Compare it with each, and decide below.',
    formElements: lines.map(textElement),
  })
}

function decisionSection({ candidates, sourceType }: FormSubject, labelField: string): Element {
  const isNew = element('newIdentity', 'TOGGLE', {
    label: sourceType === 'authoritative' ? 'New identity' : 'No match',
    helpText: 'Turn this on if the account belongs to none of the candidates.',
    default: false,
  })
  const choice = element('identities', 'SELECT', {
    label: 'Existing identity',
    helpText: 'Or choose the person whom it belongs to.',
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
  return element('identitiesSection', 'SECTION', { label: 'Fusion decision', formElements: [columns] })
}

function candidateSection(candidate: FormCandidate, label: string, subject: FormSubject) {
  const key = `${candidate.identityId}.selectionsection`
  const values = valueLines(candidate.identityId, candidate.values, subject)
  const scores = scoreLines(candidate)
  const scoreHeader = element(`${candidate.identityId}.scoreDetailsHeader`, 'DESCRIPTION', {
    description: 'Value is how alike the two are, Score its share of the total, and [n] the threshold.',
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
      label: `${label} details`,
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
