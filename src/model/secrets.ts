const MASK = '[hidden]'

/** Masking anything shorter would garble ordinary words, and give the secret away in doing so. */
const SHORTEST_MASKED = 6

/** The secrets that one command has seen. Whatever it logs or throws passes through `hide`. */
export class Secrets {
  private readonly known = new Set<string>()

  add(secret: unknown): void {
    if (typeof secret !== 'string' || secret.trim().length < SHORTEST_MASKED) return

    // As it is, and as a URL, a form and JSON write it.
    const text = secret.trim()
    const inForm = new URLSearchParams({ '': text }).toString().slice(1)
    this.known.add(text).add(encodeURIComponent(text)).add(inForm).add(JSON.stringify(text).slice(1, -1))
  }

  hide(text: string): string {
    let hidden = text
    for (const secret of this.known) hidden = hidden.replaceAll(secret, MASK)
    return hidden
  }
}
