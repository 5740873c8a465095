// The four things that must never happen, checked on the stored state against the truth.
import { sourceIdFor } from '../../src/sandbox/tenant'
import { linkedKeysOf, peopleIn } from '../../src/store/people'
import { ROSTERS } from './truth'

const IDENTIFIERS = ['id', 'name', 'username']

const nameOf = ({ first, last, number }) => `${first} ${last} (#${number})`

export class Rules {
  /** By person id: whom they were when first seen, and their identifiers. Nothing is ever forgotten. */
  readonly people = new Map()
  private readonly holders = new Map()
  private present = new Set()
  /** Whose each row was in the last export that a run took. */
  private rows = new Map()
  private employed = new Set()

  constructor(private readonly truth) {}

  /** Call this after a run has saved its state. */
  noteRun(exported) {
    this.rows = new Map(exported.map((row) => [`${sourceIdFor(row.source)}::${row.id}`, row]))
    this.employed = new Set(this.truth.rowsIn(...ROSTERS).map(({ human }) => human))
  }

  humanOf(personId) {
    return this.people.get(personId)?.human
  }

  /** Gives the violations. */
  check({ tenant, results }) {
    const violations = []
    const stored = peopleIn(tenant)
    const personByHuman = new Map()

    for (const account of stored) {
      const { nativeIdentity: id, attributes } = account
      const humans = this.humansOn(account, tenant, results)
      if (!this.people.has(id)) this.people.set(id, { human: humans[0], values: {} })
      const { human, values } = this.people.get(id)

      for (const stranger of humans.filter((each) => each !== human))
        violations.push(
          `Merged: ${id} is ${nameOf(human)}, and has an account or the identity of ${nameOf(stranger)}`,
        )
      if (personByHuman.has(human))
        violations.push(`Made twice: ${nameOf(human)} is ${personByHuman.get(human)} and ${id}`)
      personByHuman.set(human, id)
      violations.push(...this.checkAgainstIdentities(account, human, tenant))
      violations.push(...this.checkIdentifiers(id, attributes, values))
    }

    const present = new Set(stored.map(({ nativeIdentity }) => nativeIdentity))
    for (const id of this.present) {
      if (!present.has(id) && this.employed.has(this.humanOf(id)))
        violations.push(`Dropped: ${String(id)}, who is ${nameOf(this.humanOf(id))}`)
    }
    this.present = present

    for (const { source, accountId, personId, reason } of results.values()) {
      if (ROSTERS.includes(source) && !personId && !reason)
        violations.push(`Dropped in silence: ${source}/${accountId}`)
    }
    return violations
  }

  /** Once every fault is mended and every review answered, nobody is left waiting. */
  checkSettled({ results, tenant }) {
    return this.truth
      .rowsIn(...ROSTERS)
      .map(({ source, id }) => results.get(tenant.managedKey(source, id)))
      .filter(({ personId }) => !personId)
      .map(
        ({ source, accountId, outcome, reason }) =>
          `Never settled: ${source}/${accountId} is ${outcome}. ${reason}`,
      )
  }

  /** An account that the results report as someone else's is not counted. */
  private humansOn(account, tenant, results) {
    const identity = this.truth.identities.find(({ login }) => login === tenant.identityOf(account)?.name)
    const rows = linkedKeysOf(tenant, account).flatMap((key) => {
      return results.get(key)?.outcome === 'failed' ? [] : (this.rows.get(key) ?? [])
    })
    return [...(identity ? [identity] : []), ...rows].map(({ human }) => human)
  }

  private checkAgainstIdentities(account, human, tenant) {
    const { username } = account.attributes
    return this.truth.identities.flatMap((known) => {
      if (known.human !== human)
        return known.username === username ? [`Given out twice: the username of ${known.login}`] : []
      if (tenant.identityOf(account)?.name !== known.login)
        return [`Made twice: ${nameOf(human)} has two identities`]
      return known.username === username ? [] : [`Changed: the username of ${known.login} is ${username}`]
    })
  }

  private checkIdentifiers(id, attributes, known) {
    return IDENTIFIERS.flatMap((name) => {
      const value = attributes[name]
      if (known[name] && known[name] !== value)
        return [`Changed: the ${name} of ${id} was ${known[name]}, and is ${value}`]
      if (!value) return []

      const holder = this.holders.get(`${name} ${value}`) ?? id
      known[name] = value
      this.holders.set(`${name} ${value}`, holder)
      if (holder !== id) return [`Given out twice: the ${name} ${value}, to ${holder} and ${id}`]
      return name === 'username' && !/^[a-z\d]+$/.test(value)
        ? [`No valid identifier: ${JSON.stringify(value)} of ${id}`]
        : []
    })
  }
}
