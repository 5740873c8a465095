// Runs the university's workspace through the CLI, one aggregation at a time, and answers reviews from the truth.
import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { stringify } from 'csv-stringify/sync'
import { expect } from 'vitest'
import { groupBy } from '../../src/values/order'
import { workspaceWith } from '../support/workspace'

export const EXAMPLE = 'examples/university'

const MOST_RUNS = 12
const refOf = ({ source, account_id }) => `${source}/${account_id}`

export class Registrar {
  campus
  folder
  /** For each run: how many forms it raised, and the recipient of each email. */
  runs = []
  /** Who each identity really is, by its name. */
  owners = new Map()
  /** Each identity's id and username, as they were first given. */
  private readonly issued = new Map()
  private readonly answers = [['source', 'account_id', 'identity', 'decision']]
  private emailsRead = 0

  constructor(campus, settings = {}) {
    this.campus = campus
    const config = { ...JSON.parse(readFileSync(`${EXAMPLE}/fusion.json`, 'utf8')), ...settings }
    this.folder = workspaceWith({ 'fusion.json': config, ...campus.files })
  }

  /** Exports the sources, and aggregates until no account and no join waits. */
  async settle() {
    for (const [name, content] of Object.entries(this.campus.files)) this.folder.write(name, content)

    for (let run = 0; run < MOST_RUNS; run++) {
      const { counts, joins } = await this.runOnce()
      if (counts.review + counts.deferred === 0 && joins.every(({ isFinished }) => isFinished)) return
    }
    throw new Error(`Accounts still wait after ${MOST_RUNS} runs`)
  }

  async runOnce() {
    const result = await this.folder.json('run', '--once')
    expect(result).toMatchObject({ exit: 0, errors: [], counts: { failed: 0 } })

    this.noteOwners()
    this.runs.push({ forms: this.answerReviews(), recipients: this.newEmails() })
    return result
  }

  get people() {
    return this.folder.rows('out/people.csv')
  }

  /** The rows of people.csv that stand for this person. */
  recordsOf(person) {
    return this.people.filter(({ identity }) => this.owners.get(identity) === person)
  }

  resultOf(ref) {
    return this.folder.rows('out/crosswalk.csv').find((row) => refOf(row) === ref)
  }

  /** A line for each of the four things that must never happen. */
  get faults() {
    const { people, owners, campus } = this
    const crosswalk = this.folder.rows('out/crosswalk.csv')
    const records = groupBy(people, ({ identity }) => owners.get(identity))
    const nameOf = ({ first, last }) => `${first} ${last}`

    return [
      ...campus.people.flatMap((person) => {
        const [record, double] = records.get(person) ?? []
        if (!record) return `${nameOf(person)} is missing`
        if (double) return `${nameOf(person)} exists twice`
        const hasLostLogin = person.login && record.username !== person.login
        return hasLostLogin || !record.username
          ? `${nameOf(person)} (${person.login}) has "${record.username}"`
          : []
      }),
      ...crosswalk
        .filter((row) => owners.get(row.identity) !== campus.truth.get(refOf(row)))
        .map((row) => `${refOf(row)} is ${row.outcome}, and belongs to "${row.identity}"`),
      ...[...groupBy(people, ({ username }) => username)]
        .filter(([, holders]) => holders.length > 1)
        .map(([username]) => `two people have the username "${String(username)}"`),
    ]
  }

  private noteOwners() {
    for (const row of this.folder.rows('out/crosswalk.csv')) {
      if (row.identity && !this.owners.has(row.identity))
        this.owners.set(row.identity, this.campus.truth.get(refOf(row)))
    }
    for (const { identity, id, username } of this.people.filter((person) => person.username)) {
      if (!this.issued.has(identity)) this.issued.set(identity, `${identity} ${id} ${username}`)
      expect(`${identity} ${id} ${username}`).toBe(this.issued.get(identity))
    }
  }

  /** A reviewer is always right, but can choose only among those whom the form offers. */
  private answerReviews() {
    const reviews = groupBy(this.folder.rows('out/reviews.csv'), refOf)
    const answers = [...reviews].map(([ref, offers]) => {
      const same = offers.find(({ identity }) => this.owners.get(identity) === this.campus.truth.get(ref))
      const { source, account_id } = offers[0]
      return [source, account_id, same?.identity, same ? 'link' : 'new']
    })
    this.answers.push(...answers)
    this.folder.write('decisions.csv', stringify(this.answers))
    return answers.length
  }

  private newEmails() {
    const mail = this.folder.path('out/mail')
    const unread = (existsSync(mail) ? readdirSync(mail).toSorted() : []).slice(this.emailsRead)
    this.emailsRead += unread.length
    return unread.map((name) => /\S+@[\w.-]+/.exec(this.folder.read(`out/mail/${name}`))[0])
  }
}
