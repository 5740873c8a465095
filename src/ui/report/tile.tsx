import './tile.css'

interface Props {
  readonly tone?: string
  readonly label: string
  readonly figure: string
  readonly aside?: string | false
  /** The colour of what the aside counts. */
  readonly asideTone?: string
  /** Shows the accounts that are counted. */
  readonly onClick?: () => void
}

export function Tile({ tone, label, figure, aside, asideTone, onClick }: Props) {
  return (
    <button
      type="button"
      class={`tile ${figure === '0' ? 'empty' : ''}`}
      disabled={!onClick}
      onClick={onClick}
    >
      <span class="label">
        {tone && <span class={`dot ${tone}`} />}
        {label}
      </span>
      <span>
        <span class="figure">{figure}</span>{' '}
        <span class="aside">
          {asideTone && <span class={`dot ${asideTone}`} />}
          {aside}
        </span>
      </span>
    </button>
  )
}
