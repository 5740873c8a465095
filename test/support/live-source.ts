// A company that plays the real tenant, and an empty folder to pull it into.
import { rmSync } from 'node:fs'
import { diff } from '../../src/tasks/diff/diff'
import { pull } from '../../src/tasks/remote/pull'
import { push } from '../../src/tasks/remote/push'
import { pushDecisions } from '../../src/tasks/remote/push-decisions'
import { REVIEW, companyWith, named } from './company'
import { inProcess } from './in-process'

/** h1 is correlated, h2 and h3 are up for review, and h4 is a stranger. */
const USUAL = {
  identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro'), ines: named('Ines Duarte') },
  sources: {
    HR: {
      h1: named('Mara Jensen', { $identity: 'mara' }),
      h2: named('Theo Okorro'),
      h3: named('Ines Duartte'),
      h4: named('Wen Liu'),
    },
  },
}

export function environmentFor({ sandbox: { connection } }) {
  const { baseurl, clientId, clientSecret } = connection
  return { SAIL_BASE_URL: baseurl, SAIL_CLIENT_ID: clientId, SAIL_CLIENT_SECRET: clientSecret }
}

export async function liveSource({ config = {}, aggregations = 2, ...setup } = {}) {
  const company = await companyWith({ ...USUAL, ...setup, config: { ...REVIEW, ...config } })
  for (let done = 0; done < aggregations; done++) await company.aggregate()
  company.calls.length = 0

  const folder = inProcess()
  for (const name of ['fusion.json', 'people.csv', 'hr.csv']) rmSync(folder.path(name))
  const { options, watcher } = folder
  const environment = environmentFor(company)

  const calling =
    (command) =>
    ({ approve = () => {}, to = environment, ...flags } = {}) =>
      command({ ...options, source: 'Fusion', ...flags }, to, watcher, approve)

  return {
    ...folder,
    company,
    environment,
    pull: calling(pull),
    push: calling(push),
    pushDecisions: calling(pushDecisions),
    diff: (flags = {}) => diff({ ...options, ...flags }, watcher),
    edit: (settings) => folder.write('fusion.json', { ...folder.config(), ...settings }),
    /** Each row is `account,decision,identity`, about HR. */
    decide: (...rows) =>
      folder.write(
        'decisions.csv',
        ['source,account_id,decision,identity', ...rows.map((row) => `HR,${row}`)].join('\n'),
      ),
  }
}
