// Tells an attribute's kind from its name and its values. Values win where they leave no doubt.
import type { Kind } from '../../model/kinds'
import { wordsOfName } from '../../values/attribute-names'
import { fold } from '../../values/text'
import { looksLikeDate } from './date-digits'
import { isKnownGivenName } from './nicknames'

/** Tried in order, on the name's words in lower case. */
const KINDS_BY_NAME: readonly (readonly [Kind, RegExp])[] = [
  ['email', /e ?mail|\bmail\b|\bupn\b|principal name|proxy address|courriel|correo/],
  ['phone', /phone|mobil|\b(cell|tel|fax|handy)\b|telefo/],
  [
    'code',
    /post ?(al)? ?code|\bzip|\b(plz|cep)\b|code postal|(street|house|flat|unit) (number|no|nr)\b|hausnummer/,
  ],
  ['text', /manager|supervisor|department|company|\b(org|middle|place|city|town|country|title|suffix)\b/],
  ['date', /\b(dob|born|birthday)\b|date|datum|fecha|naissance|nacimiento/],
  [
    'identifier',
    /\b(id|uid|guid|ssn|nino|tin|no|nr|num|login|username)\b|number|nummer|(empl|employee|user|net)id|(user|account|login) name/,
  ],
  [
    'givenName',
    /(first|given|fore|pref(erred)?|nick|christian) ?(name|nm)|\b(first|given|fname|gn)\b|vorname|prenom|voornaam|^nombres?$/,
  ],
  [
    'familyName',
    /(last|family|sur|maiden|birth|former) ?(name|nm)|\b(last|family|lname|sn)\b|nachname|apellido|cognome|achternaam|^nom( de famille)?$/,
  ],
  ['fullName', /(full|display|legal|common|employee|student|person) ?name|^(name|cn)$/],
  ['address', /addr|street|stra(ss|ß)e|adres|direccion/],
]

const NOT_OF_BIRTH =
  /hire|start|\bend\b|term|join|leav|exit|enrol|graduat|expir|creat|modif|updat|effective|death/

const YEAR = /^(?:1[5-9]|20)\d\d(?!\d)/
const EMAIL = /^\S+@\S+$/
const PHONE = /^(\+|\(|00)[\d\s().-]{7,}$|^\d{3}[ .-]\d{3}[ .-]\d{4}$/
const STREET = /^\d+\w?,? \p{L}{2,}|\p{L}{4}\.? \d+\w?$/u
const SHORT_CODE = /^(?=.*\d)[\p{L}\d ./-]{1,10}$/u
const ONE_TOKEN_WITH_A_DIGIT = /^(?=.*\d)\S+$/

/** `values` is a sample with no blanks. */
export function detectKind(attribute: string, values: readonly string[]): Kind {
  const share = (test: (value: string) => boolean) => values.filter(test).length / (values.length || 1)
  const byName = kindByName(attribute)

  if (share((value) => EMAIL.test(value)) > 0.6) return 'email'
  // Eight digits can be an employee number that happens to read as a date.
  if (byName !== 'identifier' && share(looksLikeDate) > 0.8) return 'date'
  if (/birth|born|geb|naiss|yob/.test(wordsOfName(attribute)) && share((value) => YEAR.test(value)) > 0.8)
    return 'date'
  if (byName === 'identifier') return isMostlyUnique(values) ? 'identifier' : 'code'
  if (byName) return byName

  if (share((value) => PHONE.test(value)) > 0.6) return 'phone'
  if (share((value) => STREET.test(value)) > 0.6) return 'address'
  if (share((value) => ONE_TOKEN_WITH_A_DIGIT.test(value)) > 0.8 && isMostlyUnique(values))
    return 'identifier'
  if (share((value) => SHORT_CODE.test(value)) > 0.8) return 'code'

  if (share((value) => isKnownGivenName(fold(value).split(' ')[0] ?? '')) < 0.3) return 'text'
  return share((value) => value.trim().includes(' ')) > 0.6 ? 'fullName' : 'givenName'
}

export function kindByName(attribute: string): Kind | undefined {
  const words = wordsOfName(attribute)
  return KINDS_BY_NAME.find(([, pattern]) => pattern.test(words))?.[0]
}

/** A date is taken for a date of birth unless its name says otherwise. */
export function mayBeBirthDate(attribute: string): boolean {
  return !NOT_OF_BIRTH.test(wordsOfName(attribute))
}

/** One person's several accounts repeat a value, so half is enough. */
function isMostlyUnique(values: readonly string[]): boolean {
  return new Set(values).size >= values.length / 2
}
