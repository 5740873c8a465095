// What both pages are set in.
import { type ComponentChildren, render } from 'preact'
import './base.css'

export function show(page: ComponentChildren): void {
  render(page, document.getElementById('page') as HTMLElement)
}

interface HeaderProps {
  readonly title: string
  readonly subtitle: string
  readonly children?: ComponentChildren
}

export function Header({ title, subtitle, children }: HeaderProps) {
  return (
    <header class="masthead">
      <svg viewBox="0 0 40 28" width="46" height="32" aria-hidden="true">
        <circle class="created" cx="14" cy="14" r="13" />
        <circle class="linked" cx="26" cy="14" r="13" />
      </svg>
      <div class="titles">
        <h1>{title}</h1>
        <p class="muted">{subtitle}</p>
      </div>
      {children}
    </header>
  )
}
