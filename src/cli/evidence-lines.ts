// A candidate and their evidence, for a terminal.
import type { CandidateResult, EvidenceResult } from '../model/results'
import { columns, oneLine, showValue } from './layout'

const LONGEST_VALUE = 28

/** `remarks` are whole sentences, such as what stops the pair. */
export function candidateLines(
  title: string,
  { score, evidence, note }: CandidateResult,
  remarks: readonly string[] = [],
): string[] {
  const sentences = note ? [...remarks, asSentence(note)] : remarks
  return [
    `  ${oneLine(title)}: ${score}`,
    ...columns(
      sentences.map((sentence) => [sentence]),
      '    ',
    ),
    ...columns(evidence.map(evidenceRow), '    '),
  ]
}

export function candidateTitle({ identity }: CandidateResult): string {
  return identity ? `@${identity}` : 'Someone with no identity yet'
}

function evidenceRow(evidence: EvidenceResult): string[] {
  const { attribute, value, candidateValue, agrees, note } = evidence
  return [
    agrees === null ? '·' : agrees ? '+' : '-',
    attribute,
    showValue(value, LONGEST_VALUE),
    showValue(candidateValue, LONGEST_VALUE),
    strengthOf(evidence),
    note,
  ]
}

function strengthOf({ score, weight }: EvidenceResult): string {
  if (score === null) return ''
  if (weight === undefined) return String(score).padStart(3)
  return `${weight > 0 ? '+' : ''}${weight.toFixed(1)} bits`.padStart(10)
}

function asSentence(text: string): string {
  return text.endsWith('.') ? text : `${text}.`
}
