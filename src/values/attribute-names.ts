// What an attribute's name says about its values.
import { fold } from './text'

const BIRTH_DATE =
  /\b(dob|born|birthday|birth)$|\bdob\b|birth ?(date|dt)|geburts(datum|tag)|geboortedatum|naissance|nacimiento/
const PLACE = /\b(place|city|town|country|name|year|lieu|lugar)\b/

/** `dateOfBirth` and `DATE_OF_BIRTH` both give "date of birth". */
export function wordsOfName(attribute: string): string {
  const spaced = attribute.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
  return fold(spaced.replace(/[^\p{L}]+/gu, ' ')).trim()
}

export function namesBirthDate(attribute: string): boolean {
  const words = wordsOfName(attribute)
  return (BIRTH_DATE.test(words) || words.endsWith('dateofbirth')) && !PLACE.test(words)
}
