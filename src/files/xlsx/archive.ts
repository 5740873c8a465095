// An .xlsx file is a zip archive of XML parts.
import AdmZip from 'adm-zip'
import { Parser } from 'saxen'
import { FusionError } from '../../model/fusion-error'
import { LIMITS, PAST_LIMIT } from '../limits'
import { type InputFile, fileError, textIn } from '../text-file'

/** Tags and attributes are named without their namespace prefix. */
export interface XmlVisitor {
  open?(tag: string, attribute: (name: string) => string | undefined): void
  text?(text: string): void
  close?(tag: string): void
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }))

export class Archive {
  private readonly parts: ReadonlyMap<string, AdmZip.IZipEntry>
  private unpackedBytes = 0

  constructor(
    readonly file: InputFile,
    bytes: Buffer,
  ) {
    const entries = this.guarded(() => new AdmZip(bytes).getEntries())
    this.parts = new Map(entries.map((entry) => [entry.entryName.toLowerCase(), entry]))
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase())
  }

  visit(path: string, visitor: XmlVisitor): void {
    const parser = new Parser()
    parser.on('openTag', (tag, attributes) =>
      visitor.open?.(localName(tag), (name) => {
        const all = attributes()
        const value = all[name] ?? Object.entries(all).find(([key]) => localName(key) === name)?.[1]
        return value && decodeEntities(value)
      }),
    )
    parser.on('text', (text) => visitor.text?.(decodeEntities(text)))
    parser.on('cdata', (text) => visitor.text?.(text))
    parser.on('closeTag', (tag) => visitor.close?.(localName(tag)))
    parser.on('error', () => {
      throw this.damaged()
    })

    this.guarded(() => parser.parse(textIn(this.file, this.unpack(path))))
  }

  damaged(row?: number): FusionError {
    return fileError(this.file, 'The workbook is damaged or cut short. Save it again, as .xlsx or CSV.', row)
  }

  /** The library unpacks no more than the size that a part declares, and checks its checksum. */
  private unpack(path: string): Buffer {
    const part = this.parts.get(path.toLowerCase())
    if (!part?.header.size) throw this.damaged()

    this.unpackedBytes += part.header.size
    if (this.unpackedBytes > LIMITS.unpackedBytes) throw fileError(this.file, PAST_LIMIT.unpackedBytes)
    return part.getData()
  }

  private guarded<Result>(read: () => Result): Result {
    try {
      return read()
    } catch (error) {
      throw error instanceof FusionError ? error : this.damaged()
    }
  }
}

/** The parser's own decoder garbles characters above U+FFFF, which some Chinese and Japanese names have. */
function decodeEntities(text: string): string {
  return text.replace(/&(#x?)?(\w+);/g, (entity, numeric: string | undefined, name: string) =>
    numeric
      ? String.fromCodePoint(parseInt(name, numeric === '#x' ? 16 : 10))
      : (ENTITIES.get(name) ?? entity),
  )
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1)
}
