// What an export can do to a value, as far as the value itself shows.

/** How Windows-1252 and Latin-1 show the bytes that continue a character in UTF-8. */
const FOLLOWER = '[\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]'
/** Latin letters and punctuation show in one character. Other scripts need two, since `áš` is also just Czech. */
const ENCODED_TWICE = new RegExp(
  `(?:[ÂÃÄÅÈ]|á[º»]|â€)${FOLLOWER}|(?:[Î-Ñ×-Ù]${FOLLOWER}){2}|(?:[à-í]${FOLLOWER}{2}){2}|\ufffd`,
)
/** Signs in Windows-1252, and letters in other code pages: `Wa³êga` is Wałęga. */
const SIGN = '[£¤¥¦§¨¬¯±²³¶¸¹¼½¾×÷ƒˆ‰˜]'
const OTHER_CODE_PAGE = new RegExp(
  [
    `\\p{L}(?:[£¥¦¬¯±³¶¹¼¾ƒˆ‰˜]|[¡¿](?=\\p{Ll}))\\p{L}|[£¥¦¬¯](?:\\p{Ll}{3})|\\p{L}{3}³|${SIGN}(?:[À-ÖØ-öø-ÿ]|${SIGN})`,
    // No Western word is made of accented letters alone. A Cyrillic, Greek or Hebrew one shows so.
    '[À-ÿ]{5}|(?<!\\p{L})[À-ÿ]{3,}(?!\\p{L})',
    // The ř and Č of Czech, and the ı of Turkish.
    '[øØ][áéí]|(?<!\\p{L})È[aeio]|Yý',
  ].join('|'),
  'u',
)
const SIGN_IN_A_NAME = new RegExp(`\\p{L}${SIGN}|${SIGN}\\p{L}`, 'u')
const LETTER_AS_QUESTION_MARK = /\p{L}\?|\?[\p{L}?]/u

/** What PowerShell, JavaScript, Java and Perl write for a list that they were not told how to print. */
const TYPE_NAME =
  /^(?:(?:System|Microsoft|Deserialized)\.[\w.]*(?:\[\]|Collection|List|Hashtable|`\d)\S*|\[object \w+\]|\[L[\w.$]+;@[\da-f]+|ARRAY\(0x[\da-f]+\))$/

/** `#N/A`, `#DIV/0!`, `#WERT!` and `#¡VALOR!` show by their form. The others are `#N/A` in some language, or Access's. */
const SPREADSHEET_ERROR =
  /^(?:#[¡¿]?[\p{Lu}_. ]+(?:[!?]|\/[\p{Lu}0]+!?)|#(?:NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|Error|Deleted|#{3,})|Err:5\d\d)$/u
/** What databases, data frames and pivot tables write for no value. `Nan` is a name. */
const MARK_FOR_NOTHING = /^(?:\\N|NaN|NaT|System\.DBNull|\((?:blank|empty|leer|vide|leeg|vuoto|en blanco)\))$/

/** The years 1927 to 2173, as a spreadsheet counts days. */
const DAY_NUMBER = /^[1-9]\d{4}(?:[.,]\d+)?$/

/** Bytes were read in the wrong encoding. */
export function isMisdecoded(text: string): boolean {
  return ENCODED_TWICE.test(text)
}

/** In text that was read as Windows-1252: where it first shows that it is UTF-8 or in another code page, or -1. */
export function placeOfOtherCodePage(text: string): number {
  const places = [ENCODED_TWICE, OTHER_CODE_PAGE]
    .map((pattern) => text.search(pattern))
    .filter((at) => at >= 0)
  return places.length > 0 ? Math.min(...places) : -1
}

export function isSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text)
}

/** A program wrote it, where it had no value. */
export function isProgramsMark(text: string): boolean {
  return MARK_FOR_NOTHING.test(text) || isSpreadsheetError(text)
}

/** In a name, a question mark beside a letter stands for one that was lost. */
export function isGarbledName(text: string): boolean {
  if (!/[^ ->@-~]/.test(text)) return false
  return placeOfOtherCodePage(text) >= 0 || SIGN_IN_A_NAME.test(text) || LETTER_AS_QUESTION_MARK.test(text)
}

export function isTypeName(text: string): boolean {
  return TYPE_NAME.test(text)
}

export function isDayNumber(text: string): boolean {
  return DAY_NUMBER.test(text.trim())
}
