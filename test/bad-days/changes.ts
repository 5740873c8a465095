// What happens to the people between two exports.
import { ROSTERS } from './truth'

const TWINS = [
  ['Maria', 'Mario'],
  ['Daniel', 'Daniela'],
  ['Lena', 'Mona'],
]

const someoneIn = ({ truth, dice }, ...sources) => dice.pick(truth.rowsIn(...sources))
const join = ({ truth, dice }, human) => truth.addRow(dice.pick(ROSTERS), human)
const isIn = ({ truth }, source, human) => truth.rowsIn(source).some((row) => row.human === human)

export const CHANGES = {
  'a joiner'(world) {
    const { human } = join(world, world.truth.newHuman())
    if (world.dice.below(2)) world.truth.addRow('Directory', human)
  },

  'twins join'(world) {
    const { truth, dice } = world
    const [one, other] = dice.pick(TWINS)
    const { last, born } = truth.newHuman()
    if (truth.humans.some((human) => human.last === last && human.first === one)) return
    for (const first of [one, other]) join(world, truth.newHuman({ first, last, born }))
  },

  "a namesake of someone's, in scope or not, joins"(world) {
    const { truth, dice } = world
    const { first, last, born } = dice.pick([someoneIn(world, 'HR').human, dice.pick(truth.identities).human])
    const year = Number(born.slice(0, 4))
    const generation = `${year < 1978 ? year + 23 : year - 23}-${born.slice(5, 7) === '06' ? '11' : '06'}-17`
    if (!truth.humans.some((human) => human.born === generation))
      join(world, truth.newHuman({ first, last, born: generation }))
  },

  'a leaver'(world) {
    const { source, human } = someoneIn(world, ...ROSTERS)
    if (world.truth.rowsIn(source).length > 13) world.truth.remove((row) => row.human === human)
  },

  'a leaver returns'(world) {
    const { truth, dice, rules } = world
    const away = [...rules.people.values()]
      .map(({ human }) => human)
      .filter((human) => !truth.isEmployed(human))
    if (away.length > 0) join(world, dice.pick(away))
  },

  'a temp is hired too'(world) {
    const { human } = someoneIn(world, 'Temps')
    if (!isIn(world, 'HR', human)) world.truth.addRow('HR', human)
  },

  'a marriage'(world) {
    const { human } = someoneIn(world, ...ROSTERS)
    world.truth.marry(human)
    for (const row of world.truth.rowsIn(...ROSTERS).filter((each) => each.human === human))
      row.last = human.last
  },

  'a typo comes or goes'(world) {
    const row = someoneIn(world, ...ROSTERS)
    row.first = row.first === row.human.first ? row.first + row.first.at(-1) : row.human.first
  },

  'an id goes to a stranger'(world) {
    const { truth } = world
    const old = someoneIn(world, ...ROSTERS, 'Directory')
    const human = truth.newHuman()
    // With a name in common, nothing could tell this from a marriage or a slip.
    const isNear = (name) =>
      [old, old.human].some((each) => each[name].slice(0, 2) === human[name].slice(0, 2))
    if (isNear('first') || isNear('last')) return

    truth.remove((row) => row === old)
    truth.addRow(old.source, human, old.id)
    if (old.source === 'Directory') join(world, human)
  },
}
