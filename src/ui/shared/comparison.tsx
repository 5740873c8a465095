// An account beside its candidates, with the differences marked and a bar for each piece of evidence.
import type { ComponentChildren } from 'preact'
import type { CandidateResult, EvidenceResult, Lineup, ShownAttribute } from '../../model/results'
import { differences } from './differences'
import { type AccountRef, isRival } from './rivals'
import './comparison.css'

interface Props {
  readonly subject: AccountRef
  readonly lineup: Lineup
  /** The candidate against whom the account's own values are marked. */
  readonly chosen: number
  readonly control?: (at: number) => ComponentChildren
}

interface Line extends ShownAttribute {
  readonly evidence: readonly (EvidenceResult | undefined)[]
}

/** A weight of this many bits fills its half of the bar. */
const FULL_WEIGHT = 12

export function Comparison({ subject, lineup, chosen, control }: Props) {
  const { shown, candidates, candidateAccounts } = lineup
  const classOf = (at: number) => (at === chosen && candidates.length > 1 ? 'chosen' : undefined)

  return (
    <div
      class={`comparison ${candidates.length < 2 ? 'pair' : ''}`}
      role="group"
      aria-label="The account beside its candidates"
      tabIndex={0}
    >
      <table style={{ '--columns': candidates.length + 1 }}>
        <thead>
          <tr>
            <th scope="col">This account</th>
            {candidates.map((candidate, at) => (
              <th scope="col" key={at} class={classOf(at)}>
                <CandidateHeading candidate={candidate} />
                {control?.(at)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {linesOf(shown, candidates).map(({ attribute, value, candidateValues, evidence }, line) => (
            <tr key={line}>
              <th scope="row">
                <div class="own">
                  <Value text={value} other={candidateValues[chosen]} />
                  <span class="attribute">{attribute}</span>
                </div>
              </th>
              {candidateValues.map((text, at) => (
                <td key={at} class={classOf(at)}>
                  <div class="theirs">
                    <Value text={text} other={value} />
                    <Evidence evidence={evidence[at]} />
                  </div>
                </td>
              ))}
            </tr>
          ))}
          {candidateAccounts.some(({ length }) => length > 0) && (
            <tr>
              <th scope="row">
                <span class="attribute">Accounts that they have</span>
              </th>
              {candidateAccounts.map((accounts, at) => (
                <td key={at} class={classOf(at)}>
                  {(accounts.length > 0 ? accounts : ['None']).map((account) => (
                    <bdi key={account} class={`holding ${isRival(account, subject) ? 'rival' : ''}`}>
                      {account}
                      {isRival(account, subject) && ' (the same source)'}
                    </bdi>
                  ))}
                </td>
              ))}
            </tr>
          )}
        </tbody>
      </table>
    </div>
  )
}

/** What was compared comes first, and then what is only shown. A line that says nothing is left out. */
function linesOf(shown: readonly ShownAttribute[], candidates: readonly CandidateResult[]): Line[] {
  const compared = (candidates[0]?.evidence ?? []).map(({ attribute, value }, line) => {
    const evidence = candidates.map((candidate) => candidate.evidence[line])
    return {
      attribute,
      value,
      evidence,
      candidateValues: evidence.map((each) => each?.candidateValue ?? null),
    }
  })
  const others = shown.filter(({ attribute }) => !compared.some((line) => line.attribute === attribute))
  const lines = [...compared, ...others.map((line) => ({ ...line, evidence: [] }))]
  return lines.filter(
    (line: Line) =>
      line.value ||
      line.candidateValues.some(Boolean) ||
      line.evidence.some((each) => each?.agrees === false),
  )
}

function CandidateHeading({ candidate }: { candidate: CandidateResult }) {
  const { identity, score, evidence, note } = candidate
  const isProbability = evidence.some(({ weight }) => weight !== undefined)

  return (
    <>
      <span class="candidate">
        <bdi>{identity ?? 'A new person'}</bdi>
        <span class="score">{isProbability ? `${score}%` : score}</span>
      </span>
      {note && <span class="caution">{note}</span>}
    </>
  )
}

function Value({ text, other }: { text: string | null; other: string | null | undefined }) {
  if (!text) return <span class="value muted">empty</span>

  const stretches = other ? differences(text, other) : [{ text, differs: false }]
  return (
    <bdi class="value">{stretches.map((each) => (each.differs ? <mark>{each.text}</mark> : each.text))}</bdi>
  )
}

function Evidence({ evidence }: { evidence: EvidenceResult | undefined }) {
  if (!evidence) return <span class="evidence">Not compared</span>
  if (evidence.agrees === null) return <span class="evidence">Counts neither way</span>

  const { score, weight, agrees, note } = evidence
  const isWeighed = weight !== undefined
  const isFor = isWeighed ? weight >= 0 : agrees
  const length = isWeighed ? 50 * Math.min(1, Math.abs(weight) / FULL_WEIGHT) : (score ?? 0)
  const start = isWeighed ? 50 - (isFor ? 0 : length) : 0

  return (
    <span class="evidence">
      <svg class="bar" viewBox="0 0 100 6" preserveAspectRatio="none" aria-hidden="true">
        <rect class="track" width="100" height="6" />
        <rect class={isFor ? 'for' : 'against'} x={start} width={length} height="6" />
        {isWeighed && <rect class="middle" x="49.25" width="1.5" height="6" />}
      </svg>
      <span>
        <b class={isFor ? 'for' : 'against'}>{isWeighed ? signed(weight) : score}</b> {note}
      </span>
    </span>
  )
}

function signed(weight: number): string {
  return `${weight < 0 ? '−' : '+'}${Math.abs(weight).toFixed(1)}`
}
