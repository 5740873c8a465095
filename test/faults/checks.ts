// What must hold after every run, whatever happened to it.
import { openInstances } from '../../src/sandbox/reviews'
import { FUSION_SOURCE_ID } from '../../src/sandbox/tenant'
import { compareText, groupBy } from '../../src/values/order'
import { isFolded, isMidJoin, survivorOf } from './joins'
import { linksOf } from './world'

const UNIQUE_ATTRIBUTES = ['id', 'name']

/**
 * `before` are the people as they were stored before the run, and `sent` is its output, stored or not.
 * `mayBeDoubled` allows the forms that two runs at once leave. Gives one line for each violation.
 */
export function violationsAfterRun(world, run) {
  return Object.entries(CHECKS).flatMap(([name, check]) =>
    [...check(world, run)].map((what) => `${name}: ${what}`),
  )
}

const CHECKS = {
  'one owner': oneOwner,
  'nobody missing': nobodyMissing,
  'a join loses nothing': joinLosesNothing,
  'one person for one human': onePersonForOneHuman,
  'values stay': valuesStay,
  'values issued once': valuesIssuedOnce,
  'answers kept': answersKept,
  'reviews raised once': reviewsRaisedOnce,
  'emailed once': emailedOnce,
}

const repeated = (values) => new Set<string>(values.filter((value, at) => values.indexOf(value) !== at))

/** The two sides of a join count as one owner. */
function* oneOwner(world) {
  const owners = groupBy(world.people, (person) =>
    isMidJoin(world, person) ? survivorOf(world, person.identityId) : person,
  )
  const links = [...owners.values()].flatMap((people) => [...new Set(people.flatMap(linksOf))])
  for (const key of repeated(links)) yield `${world.label(key)} has two owners`
}

/** Only someone whose accounts have all gone may go, and no account that is still there loses its link. */
function* nobodyMissing(world, { before }) {
  for (const person of before.filter((each) => !isFolded(world, each))) {
    const now = world.people.find(({ identityId }) => identityId === person.identityId)
    const remaining = linksOf(person).filter((key) => world.hasAccount(key))
    const mustStay = remaining.length > 0 || world.tenant.identityOf(person)?.fromFile

    if (!now && mustStay) yield `${person.name} is gone`
    for (const key of remaining) {
      if (now && !linksOf(now).includes(key)) yield `${person.name} has lost ${world.label(key)}`
    }
  }
}

/** Something in ISC ties each account to one of the two, and the folded one goes only after it has handed all over. */
function* joinLosesNothing(world, { before }) {
  const linksIn = (people, id) => people.filter(({ identityId }) => identityId === id).flatMap(linksOf)

  for (const { kept, folded } of Object.values(world.memory.joins)) {
    const isGone = !world.people.some(({ identityId }) => identityId === folded)

    for (const key of linksIn(before, folded)) {
      const isListed = [kept, folded].some((id) => linksIn(world.people, id).includes(key))
      if (!isListed && world.account(key).identityId !== kept) yield `${world.label(key)} is nobody's`
      if (isGone && !linksIn(before, kept).includes(key))
        yield `the folded person went before ${world.label(key)} was stored with the survivor`
    }
    for (const key of isGone ? linksIn(world.people, kept) : []) {
      if (world.account(key).identityId === folded) yield `${world.label(key)} is left on the folded identity`
    }
  }
}

function* onePersonForOneHuman(world) {
  for (const human of repeated(world.people.map((person) => world.humanOf(person))))
    yield `${human} exists twice`

  for (const person of world.people) {
    for (const key of linksOf(person)) {
      const { human } = world.truth.get(key)
      if (![human, world.memory.joins[human]?.human].includes(world.humanOf(person)))
        yield `${person.name} holds a stranger's ${world.label(key)}`
    }
  }
}

function* valuesStay(world, { before }) {
  for (const person of before) {
    const now = world.people.find((each) => each.attributes.originAccount === person.attributes.originAccount)
    for (const name of now ? UNIQUE_ATTRIBUTES : []) {
      const [was, is] = [person.attributes[name], now.attributes[name]]
      if (was !== is) yield `the ${name} ${was} has become ${is}`
    }
  }
}

/** A number counts as issued once it is sent: ISC may have acted on an output that it then did not keep. */
function* valuesIssuedOnce(world, { sent }) {
  for (const name of UNIQUE_ATTRIBUTES) {
    const values = world.people.map(({ attributes }) => attributes[name].toLowerCase())
    for (const value of repeated(values)) yield `two people have the ${name} ${value}`
  }
  for (const { name, attributes } of world.people) {
    const holder = (world.memory.holders[name] ??= attributes.id)
    if (holder !== attributes.id) yield `the name ${name} went to a second person`
  }
  for (const { attributes } of sent) {
    const holder = (world.memory.holders[attributes.id] ??= attributes.originAccount)
    if (holder !== attributes.originAccount) yield `the id ${attributes.id} went to a second person`
  }
}

/** Until its result is stored, an answer must still be on its form. */
function* answersKept(world) {
  const instances = [...world.tenant.formInstances.values()]

  for (const [key, { linkTo }] of Object.entries(world.memory.answers)) {
    if (!world.hasAccount(key)) continue
    const owner = world.people.find((person) => linksOf(person).includes(key))
    const isOnForm = instances.some(
      ({ state, formInput }) => state === 'SUBMITTED' && formInput.account === key,
    )
    const isStored = linkTo
      ? survivorOf(world, owner?.identityId) === survivorOf(world, linkTo)
      : owner?.attributes.originAccount === key

    if (owner && !isStored) yield `${world.label(key)} went to ${owner.name}, against the answer`
    if (!owner && !isOnForm) yield `the answer about ${world.label(key)} is lost`
  }
}

/** No form in the history expires, so an account needs a second only to show other names or candidates. */
function* reviewsRaisedOnce(world, { mayBeDoubled, isAfterRivals }) {
  if (mayBeDoubled) return

  for (const [key, instances] of groupBy(openInstances(world.tenant), ({ formInput }) => formInput.account)) {
    const forms = [...new Set(instances.map(({ formDefinitionId }) => formDefinitionId))]
    // An answer settles all the forms about an account, which stay until its result is stored.
    if (isAfterRivals && world.memory.answers[key]) continue
    const { candidates, 'newidentity.first': first, 'newidentity.last': last } = instances[0].formInput
    const question = JSON.stringify([key, candidates, first, last])
    if (isAfterRivals) world.memory.forms[question] = forms

    const raised = (world.memory.forms[question] ??= forms)
    if (forms.some((id) => !raised.includes(id))) yield `${world.label(key)} has a second form`
    if (repeated(instances.map(({ recipients }) => recipients[0].id)).size > 0)
      yield `a reviewer is asked twice about ${world.label(key)}`
  }
}

/** Empties the mailbox, which would otherwise be copied with every world. */
function* emailedOnce(world) {
  const emails = world.tenant.emails.splice(0).filter(({ subject }) => subject.includes('Review Required'))
  // Each holds the link to one reviewer's form.
  if (repeated(emails.map(({ body }) => body)).size > 0) yield 'a review email went out twice'
}

/** What two histories must agree on, as lines. Ids are left out, as a lost run's numbers are skipped. */
export function outcomeOf(world, { hadRivals = false } = {}) {
  const { tenant } = world
  const people = world.people.map((person) => {
    const { first, last, dept } = person.attributes
    const links = linksOf(person).map((key) => world.label(key))
    // Map reads correlated accounts first, so a survivor's values are final only when the join is.
    const values = isMidJoin(world, person) ? 'joining' : `${first} ${last}, ${dept}`
    return `${person.name} (${values}) holds [${links.toSorted(compareText).join()}]`
  })
  const accounts = [...tenant.accounts.values()]
    .filter(({ sourceId, isMachine }) => sourceId !== FUSION_SOURCE_ID && !isMachine)
    .map((account) => {
      const identity = tenant.identityOf(account)?.name ?? 'nobody'
      return `${account.nativeIdentity} is ${account.disabled ? 'disabled' : 'enabled'} and correlated to ${identity}`
    })
  const reviews = openInstances(tenant)
    .filter(({ formInput }) => !world.memory.answers[formInput.account])
    .map(
      ({ formInput, recipients }) =>
        `${tenant.identities.get(recipients[0].id).name} is asked about ${world.label(formInput.account)}`,
    )
  return [...people, ...accounts, ...reviews, ...reverseSetupOf(tenant, hadRivals)]
}

function reverseSetupOf({ fusion, sources, identityProfiles }, hadRivals) {
  const rules = [...sources.values()].flatMap(({ correlationRules = [] }) => correlationRules)
  const [{ identityAttributeConfig }] = identityProfiles.values()
  const parts = [
    ...fusion.schema.attributes.map(({ name }) => `the schema attribute ${name}`),
    ...identityAttributeConfig.attributeTransforms.map(
      (each) => `the mapping of ${each.identityAttributeName}`,
    ),
    ...rules.map(({ property }) => `the correlation rule on ${property}`),
  ]
  // ISC appends with no condition, so two runs at once can each add the same part, and no run takes one away.
  const twice = hadRivals ? [] : [...repeated(parts)]
  return [...parts.map((part) => `${part} exists`), ...twice.map((part) => `${part} exists twice`)]
}

export function differences(outcome, undisturbed) {
  return [
    ...outcome.filter((line) => !undisturbed.includes(line)).map((line) => `only after the fault, ${line}`),
    ...undisturbed.filter((line) => !outcome.includes(line)).map((line) => `only undisturbed, ${line}`),
  ].map((what) => `same as undisturbed: ${what}`)
}
