import './tile.css'

interface Props {
  readonly tone?: string
  readonly label: string
  readonly figure: string
  readonly aside?: string | false
  /** Shows the accounts that are counted. */
  readonly onClick?: () => void
}

export function Tile({ tone, label, figure, aside, onClick }: Props) {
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
        <span class="figure">{figure}</span> <span class="aside">{aside}</span>
      </span>
    </button>
  )
}
