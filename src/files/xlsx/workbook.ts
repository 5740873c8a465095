// The parts of a workbook that its sheets share: their names, the texts and the number formats.
import { posix } from 'node:path'
import { fileError } from '../text-file'
import type { Archive } from './archive'
import { type NumberFormat, numberFormat } from './numbers'

export interface Sheet {
  readonly name: string
  readonly path: string
  readonly isHidden: boolean
}

export interface Workbook {
  readonly archive: Archive
  readonly sheets: readonly Sheet[]
  readonly texts: readonly string[]
  /** By a cell's style. */
  readonly formats: readonly NumberFormat[]
}

const WORKBOOK_PART = 'xl/workbook.xml'

export function openWorkbook(archive: Archive): Workbook {
  if (!archive.has(WORKBOOK_PART))
    throw fileError(
      archive.file,
      'This is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.',
    )

  const parts = relatedParts(archive)
  const pathOf = (kind: string) => parts.find(({ type }) => type.endsWith(`/${kind}`))?.path
  const sheets: Sheet[] = []
  let countsFrom1904 = false

  archive.visit(WORKBOOK_PART, {
    open(tag, attribute) {
      if (tag === 'workbookPr') countsFrom1904 ||= ['1', 'true'].includes(attribute('date1904') ?? '')
      if (tag !== 'sheet') return

      const part = parts.find(({ id }) => id === attribute('id'))
      if (!part) throw archive.damaged()
      const isHidden = (attribute('state') ?? 'visible') !== 'visible'
      sheets.push({ name: attribute('name') ?? '', path: part.path, isHidden })
    },
  })

  const [textsPath, stylesPath] = [pathOf('sharedStrings'), pathOf('styles')]
  return {
    archive,
    sheets,
    texts: textsPath && archive.has(textsPath) ? sharedTexts(archive, textsPath) : [],
    formats: stylesPath ? numberFormats(archive, stylesPath, countsFrom1904) : [],
  }
}

function relatedParts(archive: Archive) {
  const parts: { id: string | undefined; type: string; path: string }[] = []
  archive.visit('xl/_rels/workbook.xml.rels', {
    open(tag, attribute) {
      if (tag !== 'Relationship') return
      const path = posix.resolve('/xl', attribute('Target') ?? '').slice(1)
      parts.push({ id: attribute('Id'), type: attribute('Type') ?? '', path })
    },
  })
  return parts
}

function sharedTexts(archive: Archive, path: string): string[] {
  const texts: string[] = []
  const value = new ValueText()
  archive.visit(path, {
    open: (tag) => value.open(tag),
    text: (text) => value.add(text),
    close(tag) {
      value.close(tag)
      if (tag === 'si') texts.push(value.take() ?? '')
    },
  })
  return texts
}

function numberFormats(archive: Archive, path: string, countsFrom1904: boolean): NumberFormat[] {
  const codes = new Map<number, string | undefined>()
  const formats: NumberFormat[] = []
  let isInCellStyles = false

  archive.visit(path, {
    open(tag, attribute) {
      const id = Number(attribute('numFmtId') ?? 0)
      if (tag === 'numFmt') codes.set(id, attribute('formatCode'))
      if (tag === 'cellXfs') isInCellStyles = true
      if (tag === 'xf' && isInCellStyles) formats.push(numberFormat(id, codes.get(id), countsFrom1904))
    },
    close(tag) {
      if (tag === 'cellXfs') isInCellStyles = false
    },
  })
  return formats
}

/** Gathers a value from its runs of text, less the reading aids (`rPh`) of Japanese names. */
export class ValueText {
  private text: string | undefined
  private isInValue = false
  private isInReadingAid = false

  open(tag: string): void {
    if (tag === 'rPh') this.isInReadingAid = true
    this.isInValue = (tag === 't' || tag === 'v') && !this.isInReadingAid
    if (this.isInValue) this.text ??= ''
  }

  add(text: string): void {
    if (this.isInValue) this.text += text
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isInReadingAid = false
    this.isInValue = false
  }

  take(): string | undefined {
    const { text } = this
    this.text = undefined
    return text
      ?.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      .replace(/\r\n?/g, '\n')
  }
}
