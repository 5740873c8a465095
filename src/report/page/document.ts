// The HTML around either page. The markup itself is drawn in the browser, by src/ui.
import { escapeHtml } from '../email/html'

/** What scripts/build-ui.mjs makes of a page. */
export interface BundledPage {
  readonly script: string
  readonly style: string
  readonly scriptHash: string
  readonly styleHash: string
}

/** Only the page's own script and style may run, and nothing may be loaded. */
export function policyFor({ scriptHash, styleHash }: BundledPage, ...more: string[]): string {
  const directives = [`script-src '${scriptHash}'`, `style-src '${styleHash}'`, 'img-src data:', ...more]
  return ["default-src 'none'", "base-uri 'none'", "form-action 'none'", ...directives].join('; ')
}

export function opening(page: BundledPage, title: string, policy: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${page.style}</style>
</head>
<body>
<noscript>This page needs JavaScript. It loads nothing from the internet.</noscript>
<div id="page"></div>
`
}

export function closing({ script }: BundledPage): string {
  return `<script>${script}</script>\n</body>\n</html>\n`
}

/** With no `<`, a value cannot end the element. */
export function jsonElement(id: string, data: unknown): string {
  return `<script type="application/json" id="${id}">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>\n`
}
