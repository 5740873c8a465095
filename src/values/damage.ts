// What an export can do to a value, as far as the value itself shows.

/** How Windows-1252 and Latin-1 show the bytes that continue a character in UTF-8. */
const FOLLOWER = '[\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]'
/** Latin letters and punctuation show in one character. Other scripts need two, since `áš` is also just Czech. */
const ENCODED_TWICE = new RegExp(
  `(?:[ÂÃÄÅÈ]|á[º»]|â€)${FOLLOWER}|(?:[Î-Ñ×-Ù]${FOLLOWER}){2}|(?:[à-í]${FOLLOWER}{2}){2}|\ufffd`,
)
const LETTER_AS_QUESTION_MARK = /\p{L}\?|\?[\p{L}?]/u

/** What PowerShell, JavaScript, Java and Perl write for a list that they were not told how to print. */
const TYPE_NAME =
  /^(?:(?:System|Microsoft|Deserialized)\.[\w.]*(?:\[\]|Collection|List|Hashtable|`\d)\S*|\[object \w+\]|\[L[\w.$]+;@[\da-f]+|ARRAY\(0x[\da-f]+\))$/

/** The years 1927 to 2173, as a spreadsheet counts days. */
const DAY_NUMBER = /^[1-9]\d{4}(?:[.,]\d+)?$/

/** Bytes were read in the wrong encoding. */
export function isMisdecoded(text: string): boolean {
  return ENCODED_TWICE.test(text)
}

/** In a name, a question mark beside a letter stands for one that was lost. */
export function isGarbledName(text: string): boolean {
  return isMisdecoded(text) || (text.includes('?') && LETTER_AS_QUESTION_MARK.test(text))
}

export function isTypeName(text: string): boolean {
  return TYPE_NAME.test(text)
}

export function isDayNumber(text: string): boolean {
  return DAY_NUMBER.test(text.trim())
}
