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

/** Each template without the source's indentation, which would count towards an email's size. */
const tidied = new WeakMap<TemplateStringsArray, string[]>()

export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  let tidy = tidied.get(parts)
  if (!tidy) tidied.set(parts, (tidy = parts.map((part) => part.replace(/\s*\n\s*/g, ' '))))
  return new Html(tidy.reduce((source, part, at) => source + part + sourceOf(values[at]), ''))
}

function sourceOf(content: Content): string {
  if (content === undefined || content === false) return ''
  if (content instanceof Html) return content.source
  return typeof content === 'object' ? content.map(sourceOf).join('') : escapeHtml(String(content))
}
