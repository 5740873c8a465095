import { useLayoutEffect } from 'preact/hooks'

/** Single keys for the whole page, by `KeyboardEvent.key` in lower case. They rest while the user types. */
export function useKeys(actions: Readonly<Record<string, () => void>>): void {
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog[open]')) return

      const field = (event.target as Element).closest<HTMLElement>('input, select')
      if (field) {
        if (event.key === 'Escape' || (event.key === 'Enter' && field instanceof HTMLInputElement)) {
          event.preventDefault()
          field.blur()
        }
        return
      }

      const action = actions[event.key.toLowerCase()]
      if (!action) return
      event.preventDefault()
      // A key that is held down must not answer reviews that nobody has seen.
      if (!event.repeat) action()
    }

    document.addEventListener('keydown', onKeyDown)
    return () => document.removeEventListener('keydown', onKeyDown)
  })
}
