// One account: where it stands, and beside whom.
import { useLayoutEffect, useState } from 'preact/hooks'
import type { AccountDetail, Scale } from '../../model/report-page'
import { accountRefText } from '../../model/results'
import { Comparison } from '../shared/comparison'
import { unitOf } from './bands'
import { type Row, detailOf } from './embedded'
import { outcomeText } from './facets'

const TRUTHS = {
  same: 'The truth file says that this is the right person.',
  other: 'The truth file gives it to someone else.',
  nobody: 'The truth file gives it to nobody.',
}

export function AccountDetails({ row: wanted, scale }: { row: Row; scale: Scale | null }) {
  // The account before stays until this one is unpacked, so that nothing flickers.
  const [loaded, setLoaded] = useState<{ row: Row; detail: AccountDetail }>()
  useLayoutEffect(() => {
    let isWanted = true
    void detailOf(wanted).then((detail) => isWanted && setLoaded({ row: wanted, detail }))
    return () => void (isWanted = false)
  }, [wanted])

  if (!loaded) return <div class="account-details" />
  const { row, detail } = loaded
  const chosen = detail.candidates.findIndex(({ identity }) => identity === row.bestIdentity)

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
          {row.reason} {remarkOn(row, detail, scale)} {row.truth && TRUTHS[row.truth]}
        </p>
        {detail.effects.map(
          ({ setting, text }) =>
            text && (
              <p key={text}>
                <code>{setting}</code> {text}
              </p>
            ),
        )}
        {detail.identifiers.length > 0 && (
          <p class="identifiers">
            {detail.identifiers.map(([attribute, value]) => (
              <span key={attribute} class="chip">
                <span class="muted">{attribute}</span> <bdi>{value}</bdi>
              </span>
            ))}
          </p>
        )}
      </div>
      {detail.shown.length + detail.candidates.length > 0 && (
        <Comparison subject={row} lineup={detail} chosen={Math.max(0, chosen)} />
      )}
    </div>
  )
}

function remarkOn({ best, score, how }: Row, { candidates }: AccountDetail, scale: Scale | null): string {
  const [nearest] = candidates
  if (how === 'correlated' || how === 'manual') return 'It was already correlated, so it was not scored.'
  if (!nearest) return best === 0 ? `Nobody reaches ${scale?.floor}${unitOf(scale)}.` : ''
  if (score !== null || how === 'reviewer') return ''

  return nearest.isMatch
    ? 'It matched nobody then, but it matches someone now. They may be one person.'
    : 'It matched nobody. These came nearest.'
}
