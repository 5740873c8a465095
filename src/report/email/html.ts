// HTML in which a value is always text: only what the `markup` tag made goes in unescaped.

export class Html {
  constructor(readonly source: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[]

/** ISC may read a body as a Velocity or workflow template, so `$`, `#` and braces are escaped too. */
const SPECIAL = /[&<>"'$#{}]/g

export function escapeHtml(text: string): string {
  return text.replace(SPECIAL, (character) => `&#${character.charCodeAt(0)};`)
}

export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  // The source's indentation would count towards an email's size.
  const pieces = parts.map((part, at) => part.replace(/\s*\n\s*/g, ' ') + sourceOf(values[at]))
  return new Html(pieces.join(''))
}

function sourceOf(content: Content): string {
  if (content === undefined || content === false) return ''
  if (content instanceof Html) return content.source
  return typeof content === 'object' ? content.map(sourceOf).join('') : escapeHtml(String(content))
}
