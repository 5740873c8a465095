// One account: where it stands, and beside whom.
import { useLayoutEffect, useState } from 'preact/hooks'
import type { Scale } from '../../model/report-page'
import { type Lineup, accountRefText } from '../../model/results'
import { Comparison } from '../shared/comparison'
import { type Row, lineupOf } from './embedded'
import { outcomeText } from './facets'

const TRUTHS = {
  same: 'The truth file says that this is the right person.',
  other: 'The truth file gives it to someone else.',
  nobody: 'The truth file gives it to nobody.',
}

export function AccountDetails({ row: wanted, scale }: { row: Row; scale: Scale | null }) {
  // The account before stays until this one is unpacked, so that nothing flickers.
  const [loaded, setLoaded] = useState<{ row: Row; lineup: Lineup }>()
  useLayoutEffect(() => {
    let isWanted = true
    void lineupOf(wanted).then((lineup) => isWanted && setLoaded({ row: wanted, lineup }))
    return () => void (isWanted = false)
  }, [wanted])

  if (!loaded) return <div class="account-details" />
  const { row, lineup } = loaded
  const chosen = lineup.candidates.findIndex(({ identity }) => identity === row.bestIdentity)

  return (
    <div class="account-details" role="region" aria-label="The chosen account" tabIndex={0}>
      <div class="inset">
        <div class="spread">
          <h3>
            <bdi>{row.accountName}</bdi> <bdi class="muted count">{accountRefText(row)}</bdi>
          </h3>
          <p>
            <span class={`dot ${row.outcome}`} />
            {outcomeText(row)}
            {row.identity && (
              <>
                {' → '}
                <b>{row.identity}</b>
              </>
            )}
          </p>
        </div>
        <p class="muted">
          {row.reason} {remarkOn(row, lineup, scale)} {row.truth && TRUTHS[row.truth]}
        </p>
      </div>
      {lineup.shown.length + lineup.candidates.length > 0 && (
        <Comparison lineup={lineup} chosen={Math.max(0, chosen)} />
      )}
    </div>
  )
}

function remarkOn({ best, score, how }: Row, { candidates }: Lineup, scale: Scale | null): string {
  if (how === 'correlated') return 'It was correlated in ISC, so it was not scored.'
  if (best === 0 && candidates.length === 0)
    return `Nobody reaches ${scale?.floor}${scale?.kind === 'score' ? '' : '%'}.`
  return score === null && candidates.length > 0 && how !== 'reviewer'
    ? 'It matched nobody. These came nearest.'
    : ''
}
