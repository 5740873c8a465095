// What goes wrong for one run. Each is given the config and the tables that are about to be written.
import { ROSTERS } from './truth'

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')
const DAY_ZERO = Date.parse('1899-12-30')

/** Of one roster, changes the column in every row. */
const inEveryRow =
  (column, change) =>
  ({ tables }, dice) => {
    for (const row of tables[dice.pick(ROSTERS)]) row[column] = change(row[column])
  }

const redated = (write) => inEveryRow('born', (born) => write(...born.split('-')))

const misspelt =
  (change) =>
  ({ tables }, dice) => {
    for (const row of tables[dice.pick(Object.keys(tables))])
      Object.assign(row, { first: change(row.first), last: change(row.last) })
  }

export const MISDEEDS = {
  'an export is cut short'({ tables }, dice) {
    tables[dice.pick(ROSTERS)].splice(1 + dice.below(2))
  },
  'an export misses a row'({ config, tables }, dice) {
    // Under deleteEmpty, nothing tells that from a leaver.
    if (!config.deleteEmpty) tables[dice.pick(ROSTERS)].splice(dice.below(12), 1)
  },
  'dates are defined in another form'({ config }) {
    config.normalAttributeDefinitions[0].expression = "$Datefns.format($Normalize.date($born), 'dd.MM.yyyy')"
  },
  'a column of dates is empty': inEveryRow('born', () => ''),
  'a column of names is empty': inEveryRow('last', () => ''),
  'a column is all placeholders': inEveryRow('born', () => '1900-01-01'),
  'a column is all one value': inEveryRow('last', () => 'Acme'),
  'everyone is inactive': inEveryRow('status', () => 'ACTIVE'),
  "a column holds a list's type": inEveryRow('first', () => 'System.String[]'),
  'dates are month first': redated((year, month, day) => `${month}/${day}/${year}`),
  'dates are day first': redated((year, month, day) => `${day}.${month}.${year} 00:00`),
  'years have two digits': redated((year, month, day) => `${day}-${MONTHS[month - 1]}-${year.slice(2)}`),
  'dates are day numbers': inEveryRow('born', (born) => (Date.parse(born) - DAY_ZERO) / 86_400_000),
  'letters are lost': misspelt((name) => name.replace(/[^ -~]/g, '?')),
  'names are encoded twice': misspelt((name) => Buffer.from(name).toString('latin1')),
  'names have hidden marks': misspelt((name) => `\u200f${name.normalize('NFD')}`),

  'the ids slip by one row'({ tables }, dice, linkedSources) {
    const source = dice.pick(ROSTERS)
    // With no link left to them, they would only be other ids.
    const rows = linkedSources.has(source) ? tables[source] : []
    const ids = rows.map(({ id }) => id)
    for (const [at, row] of rows.entries()) row.id = ids.at(at - 1)
  },
  'a header is renamed'({ tables }, dice) {
    const source = dice.pick(ROSTERS)
    tables[source] = tables[source].map(({ born, ...row }) => ({ ...row, 'Birth Date': born }))
  },
  'a card is turned off'({ config }, dice) {
    dice.pick(config.sources).enabled = false
  },
  'a source is renamed'({ config }, dice) {
    const card = dice.pick(config.sources)
    const { [card.name]: entry, ...others } = config.workspace.sources
    config.linkKeys = []
    card.name = `${card.name} (new)`
    config.workspace.sources = { ...others, [card.name]: entry }
  },
}
