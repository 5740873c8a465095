declare module 'talisman/metrics/levenshtein' {
  export default function levenshtein(a: string, b: string): number
}
