/** What an attribute holds, which decides how the learned model compares it. */
export const KINDS = {
  givenName: 'Given name',
  familyName: 'Family name',
  fullName: 'Full name',
  date: 'Date',
  identifier: 'Identifier, such as an employee number',
  phone: 'Phone number',
  code: 'Code, such as a postcode or house number',
  email: 'Email address',
  address: 'Street address',
  text: 'Other text',
}

export type Kind = keyof typeof KINDS
