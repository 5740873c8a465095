import { identityIdFor } from '../../src/sandbox/tenant'

export const emailsAbout = (company, subject) =>
  company.tenant.emails.filter((email) => email.subject.startsWith(subject))

export const reviewEmails = (company) => emailsAbout(company, 'Identity Fusion Review Required')
export const lastReport = (company) => emailsAbout(company, 'Identity Fusion Report').at(-1)

/** What a reader sees. */
export function textOfHtml(body) {
  return body
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ')
}

export function governBy(company, names) {
  company.tenant.governanceGroups.set('governors', names.map(identityIdFor))
  company.tenant.fusion.governanceGroupId = 'governors'
}

export const warningsOf = (company) => company.logged.filter((line) => line.startsWith('warn')).join('\n')

export const callsTo = (company, route) =>
  company.calls.filter(({ method, path }) => route.test(`${method} ${path}`))
