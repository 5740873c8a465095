import type { Columns } from '../../model/report-page'

interface GrowingColumn {
  readonly places: Map<unknown, number>
  readonly values: unknown[]
  readonly at: number[]
}

/** Turns rows into columns, which are far smaller as JSON, and quicker to parse. */
export class ColumnPacker<Row extends object> {
  private readonly growing = new Map<string, GrowingColumn>()

  add(row: Row): void {
    for (const [name, value] of Object.entries(row)) {
      const column: GrowingColumn = this.growing.get(name) ?? { places: new Map(), values: [], at: [] }
      this.growing.set(name, column)

      const key: unknown = Array.isArray(value) ? JSON.stringify(value) : value
      const place = column.places.get(key) ?? column.values.push(value) - 1
      column.places.set(key, place)
      column.at.push(place)
    }
  }

  get columns(): Columns<Row> | null {
    if (this.growing.size === 0) return null

    const entries = [...this.growing].map(([name, { values, at }]) => [name, { values, at }])
    return Object.fromEntries(entries) as Columns<Row>
  }
}
