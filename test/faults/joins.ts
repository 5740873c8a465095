// The administrator who finds someone twice, and what the checks allow while the two become one.

/** Adds a card for each double that is known by today, once both people exist. */
export function joinDoubles(world, day) {
  const personOf = (human) => world.people.find((person) => world.humanOf(person) === human)

  for (const { human, doubleOf, foundOnDay } of world.days[day]) {
    if (!doubleOf || day < foundOnDay || world.memory.joins[human]) continue
    const [survivor, folded] = [personOf(doubleOf), personOf(human)]
    if (!survivor || !folded) continue

    const settings = world.tenant.fusion.connectorAttributes
    settings.keepTogether = [...(settings.keepTogether ?? []), { keep: survivor.name, fold: folded.name }]
    world.memory.joins[human] = { human: doubleOf, kept: survivor.identityId, folded: folded.identityId }
  }
}

/** The identity itself, unless a card folds it. */
export function survivorOf(world, identityId) {
  return Object.values(world.memory.joins).find(({ folded }) => folded === identityId)?.kept ?? identityId
}

export function isFolded(world, { identityId }) {
  return survivorOf(world, identityId) !== identityId
}

/** On either side of a join whose folded Fusion account is still there. */
export function isMidJoin(world, { identityId }) {
  return world.people.some(
    (other) =>
      isFolded(world, other) && survivorOf(world, other.identityId) === survivorOf(world, identityId),
  )
}

/** A folded Fusion account lists an account only while its correlation to the survivor is outstanding. */
export function hasStalledJoin(world) {
  return world.people.some(
    (person) =>
      isFolded(world, person) && !person.attributes.accounts && person.attributes['missing-accounts'],
  )
}
