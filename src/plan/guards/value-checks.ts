// Values that cannot be right. Every source's columns go through this one table, and each fault is told once.
import { expressionsIn } from '../../config/references'
import { NAME_KINDS } from '../../match/learned/columns'
import { type Attributes, textsIn } from '../../model/attributes'
import { asItLooks } from '../../values/characters'
import { counted } from '../../values/counts'
import { isDayNumber, isGarbledName, isMisdecoded, isTypeName } from '../../values/damage'
import { type PartOrder, orderShownBy, ordersIn, readWrittenDate } from '../../values/written-date'
import type { Planning } from '../planning'
import { comparesDates } from './date-layouts'
import { attributesReadBy, columnsFor } from './read-attributes'

/** What the config does with a column. */
interface Use {
  isRead?: boolean
  isName?: boolean
  isComparedDate?: boolean
  /** `$Normalize.date` is given this very column. */
  isNormalizedDate?: boolean
  /** What a `$Normalize.date` that may read it tries first. `default` if it is given no order. */
  order?: PartOrder | 'default'
}

type Sign = 'typeName' | 'garbled' | 'dayNumber' | 'unreadDate' | 'dmy' | 'mdy' | 'either'

/** How many values show a sign, and whose the first is. A message never quotes a value, which is personal data. */
type Tally = Partial<Record<Sign, { count: number; example: string }>>

interface Check {
  /** The sign to name, if the column has the fault. */
  readonly finds: (tally: Tally, use: Use) => Sign | false | undefined
  readonly refuses: (use: Use, tally: Tally) => boolean | undefined
  /** Completes "It has 3 values …". */
  readonly says: string
}

const countOf = (tally: Tally, sign: Sign) => tally[sign]?.count ?? 0

/** One date, or one in a hundred, with the month first does not outweigh those that show the day first. */
function areSlips(tally: Tally): boolean {
  const [monthFirst, dayFirst] = [countOf(tally, 'mdy'), countOf(tally, 'dmy')]
  return monthFirst < dayFirst && monthFirst <= Math.max(1, dayFirst / 100)
}

const CHECKS: readonly Check[] = [
  {
    finds: ({ typeName }) => typeName && 'typeName',
    refuses: ({ isRead }) => isRead,
    says: "with a program's name for a list in place of its items. Export the items, joined by a separator",
  },
  {
    finds: ({ garbled }) => garbled && 'garbled',
    refuses: () => false,
    says: 'with lost or garbled letters. Export it as UTF-8, and let no other program save it again',
  },
  {
    finds: ({ dayNumber }) => dayNumber && 'dayNumber',
    refuses: () => false,
    says: "with a spreadsheet's day number in place of a date. Format the column as dates, and export it again",
  },
  {
    finds: ({ unreadDate }) => unreadDate && 'unreadDate',
    refuses: () => false,
    says: 'that cannot be read as a date. Correct them in the source, or give $Normalize.date their order',
  },
  {
    finds: ({ mdy, either }, { order }) => order === 'default' && mdy && either && 'mdy',
    refuses: (_, tally) => !areSlips(tally),
    says: 'with the month first, beside dates that $Normalize.date would read day first. Give it the order, as in $Normalize.date($born, "mdy")',
  },
  {
    // A few can be typos. When most are, the export has changed its order.
    finds(tally, { order }) {
      const other = order === 'dmy' ? 'mdy' : 'dmy'
      const isTurned = (order === 'dmy' || order === 'mdy') && countOf(tally, other) > countOf(tally, order)
      return isTurned && tally.either && other
    },
    refuses: () => true,
    says: 'in another order than $Normalize.date is given, so the other dates would get day and month swapped. Change the order, or the export',
  },
]

/** These signs are no fault in one value. */
const ORDERS: readonly Sign[] = ['dmy', 'mdy', 'either']
const TOPIC = 'Values that cannot be right'
const UNUSED: Use = {}
const LOOKED_UP: Use = { isRead: true }

export class ValueChecks {
  private readonly uses: ReadonlyMap<string, Use>
  private faults = 0
  /** By source, and then by column. */
  private readonly tallies = new Map<string, Map<string, { use: Use; tally: Tally }>>()

  constructor(
    private readonly planning: Pick<Planning, 'config' | 'recipe' | 'now' | 'notices' | 'refusals'>,
  ) {
    this.uses = usesOfColumns(planning)
  }

  /** `id` is how messages name the row. Gives its attributes, less those that cannot be right. */
  addRow(source: string, id: string, attributes: Attributes): Attributes {
    let sound = attributes
    for (const column in attributes) {
      const faultsBefore = this.faults
      this.add(source, id, column, attributes[column], this.uses.get(column) ?? UNUSED)
      if (this.faults > faultsBefore) sound = { ...sound, [column]: undefined }
    }
    return sound
  }

  /** Of a source that a setting looks through, and that need not be managed. */
  addLookedUp(source: string, id: string, column: string, value: unknown): void {
    if (textsIn(value).some(isTypeName)) this.note(source, id, column, LOOKED_UP, 'typeName')
  }

  report(): void {
    const { notices, refusals } = this.planning
    for (const [source, columns] of this.tallies) {
      for (const [column, { use, tally }] of columns) {
        for (const { finds, refuses, says } of CHECKS) {
          const sign = finds(tally, use)
          const found = sign && tally[sign]
          if (!found) continue

          const message = `"${column}" of "${source}" has ${counted(found.count, 'value')} ${says}. The first is that of "${found.example}".`
          if (refuses(use, tally)) refusals.add(message)
          else notices.warn(TOPIC, message)
        }
      }
    }
  }

  private add(source: string, id: string, column: string, value: unknown, use: Use): void {
    if (Array.isArray(value)) return value.forEach((item) => this.add(source, id, column, item, use))
    if (typeof value !== 'string' && typeof value !== 'number') return

    const text = String(value)
    if (isTypeName(text)) this.note(source, id, column, use, 'typeName')
    if (use === UNUSED) return
    if (use.isName ? isGarbledName(text) : isMisdecoded(text)) this.note(source, id, column, use, 'garbled')
    if (!use.order && !use.isComparedDate && !use.isNormalizedDate) return

    const date = asItLooks(text)
    for (const sign of [orderShownBy(date), this.faultOfDate(date, use)]) {
      if (sign) this.note(source, id, column, use, sign)
    }
  }

  private faultOfDate(text: string, { isComparedDate, isNormalizedDate, order }: Use): Sign | undefined {
    if (!isComparedDate && !isNormalizedDate) return undefined
    if (isDayNumber(text)) return 'dayNumber'

    const isLearned = this.planning.config.matchModel === 'learned'
    // The learned model takes any digits for a date with a slip, or a part of one. A weighted rule compares text.
    const isRead = isNormalizedDate
      ? readWrittenDate(text, { orders: order, now: this.planning.now })
      : !isLearned || /\d{4}/.test(text) || readWrittenDate(text, { now: this.planning.now })
    return isRead || this.planning.recipe.isPlaceholder(text) ? undefined : 'unreadDate'
  }

  private note(source: string, id: string, column: string, use: Use, sign: Sign): void {
    const columns = this.tallies.get(source) ?? new Map<string, { use: Use; tally: Tally }>()
    const entry = columns.get(column) ?? { use, tally: {} }
    this.tallies.set(source, columns.set(column, entry))
    const found = (entry.tally[sign] ??= { count: 0, example: id })
    found.count++
    if (!ORDERS.includes(sign)) this.faults++
  }
}

function usesOfColumns({ config, recipe }: Pick<Planning, 'config' | 'recipe'>): Map<string, Use> {
  const uses = new Map<string, Use>()
  const mark = (attribute: string, use: Use) => {
    for (const column of columnsFor(config, attribute)) uses.set(column, { ...uses.get(column), ...use })
  }

  for (const attribute of attributesReadBy(config).keys()) mark(attribute, { isRead: true })
  for (const { attribute, kind } of recipe.personAttributes) {
    if (NAME_KINDS.includes(kind)) mark(attribute, { isName: true })
  }
  for (const { attribute } of config.comparedCards.filter(comparesDates))
    mark(attribute, { isComparedDate: true })

  for (const { reads, dateReads = [] } of expressionsIn(config)) {
    for (const { attribute, orders } of dateReads) {
      // Of several orders, the user has said that any may be right. One that the template works out cannot be checked.
      const given = ordersIn(orders)
      const order = orders === undefined || given.length > 1 ? undefined : (given[0] ?? 'default')
      if (attribute) mark(attribute, { isNormalizedDate: true, ...(order && { order }) })
      else if (order === 'default') for (const name of reads) mark(name, { order })
    }
  }
  return uses
}
