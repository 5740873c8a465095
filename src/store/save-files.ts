// The one way in which `fusion` writes files. All of a command's files change, or none does:
// each is written whole as a draft, then the list of renames is, and only then is any file replaced.
// A command that is killed after the list exists has its renames finished by the next.
import * as fs from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { type FileChange, digestOf } from '../files/file-change'
import { type FusionError, errorFromProblems, messageOf } from '../model/fusion-error'
import { distinct } from '../values/order'
import { abandonedDraftsIn, makeDrafts, ownDraftsName, removeDrafts } from './drafts'

/** Its draft is named for its place in the list. */
interface Rename {
  /** From the folder that holds the list, so that a copy of a workspace finishes its own. */
  readonly target: string
  readonly shown: string
  readonly removes: boolean
  /** The digest of the user's file that the draft was made from. */
  readonly replaces?: string
}

const PREFIX = '.fusion-unfinished.'
const LIST_NAME = 'renames.json'

/** `home` is where later commands look for an interrupted save: the workspace, unless only results are written. */
export function saveFiles(home: string, changes: readonly FileChange[]): void {
  if (changes.length === 0) return
  finishInterruptedSave(home)

  const name = ownDraftsName(PREFIX)
  const { root, renames } = writeDrafts(home, name, changes)
  // One rename is a single step as it is, and has no list.
  const isListed = renames.length > 1
  try {
    applyRenames(root, name, renames, { isListed, mayBeDone: false })
  } catch (error) {
    if (!isListed) clearAway(root, name, renames)
    throw error
  }
  clearAway(root, name, renames)
}

/** Call this before reading a workspace. Gives the user's files that were edited since, and so were left alone. */
export function finishInterruptedSave(home: string): string[] {
  return abandonedDraftsIn(home, PREFIX).flatMap((name) => {
    const root = fs.realpathSync(home)
    const list = readIfThere(join(root, name, LIST_NAME))
    const renames = list ? (JSON.parse(list.toString()) as Rename[]) : []

    const edited = renames.filter((rename, at) => {
      const draft = draftOf(root, name, rename, at)
      const isEdited =
        rename.replaces !== undefined && rename.replaces !== digestOfFile(resolve(root, rename.target))
      if (!isEdited || !fs.existsSync(draft)) return false
      fs.rmSync(draft, { force: true })
      return true
    })
    applyRenames(root, name, renames, { isListed: true, mayBeDone: true })
    clearAway(root, name, renames)
    return edited.map(({ shown }) => shown)
  })
}

function writeDrafts(home: string, name: string, changes: readonly FileChange[]) {
  const folders = new Set<string>()
  function prepare(folder: string, mode?: number): string {
    fs.mkdirSync(folder, { recursive: true, mode })
    const real = fs.realpathSync(folder)
    if (folders.has(real)) return real

    for (const abandoned of abandonedDraftsIn(real, PREFIX)) removeDrafts(join(real, abandoned))
    folders.add(real)
    makeDrafts(join(real, name))
    return real
  }

  let [current] = changes as [FileChange]
  try {
    fs.mkdirSync(home, { recursive: true })
    const root = fs.realpathSync(home)
    const renames = changes.map((change, at): Rename => {
      const { shown, content, isPrivate, isUsers } = (current = change)
      const existing = fs.statSync(change.path, { throwIfNoEntry: false })
      if (existing && !existing.isFile()) throw new Error('It is no ordinary file.')

      // A link stays a link.
      const path = existing && content !== undefined ? fs.realpathSync(change.path) : change.path
      const folder = prepare(dirname(path), isPrivate ? 0o700 : undefined)
      if (content !== undefined) writeWhole(join(folder, name, String(at)), content, existing ?? isPrivate)
      const target = relative(root, join(folder, basename(path)))
      return {
        target,
        shown,
        removes: content === undefined,
        replaces: isUsers ? digestOfFile(path) : undefined,
      }
    })

    if (renames.length > 1) {
      const list = join(prepare(root), name, LIST_NAME)
      for (const folder of folders) syncFolder(join(folder, name))
      writeWhole(`${list}.draft`, JSON.stringify(renames), true)
      fs.renameSync(`${list}.draft`, list)
    }
    return { root, renames }
  } catch (error) {
    for (const folder of folders) removeDrafts(join(folder, name))
    throw cannotWrite(current.shown, error, 'Nothing was changed.')
  }
}

/** `access` is the file whose mode and owner it takes over, or else whether it is private. */
function writeWhole(path: string, content: string | Buffer, access: fs.Stats | boolean | undefined): void {
  const descriptor = fs.openSync(path, 'wx', access ? 0o600 : 0o666)
  try {
    // This goes on after a short write, and so meets the error that a full disk gives next.
    fs.writeFileSync(descriptor, typeof content === 'string' ? Buffer.from(content) : content)
    if (typeof access === 'object') {
      if (process.getuid?.() === 0) fs.fchownSync(descriptor, access.uid, access.gid)
      fs.fchmodSync(descriptor, access.mode)
    }
    fs.fsyncSync(descriptor)
  } finally {
    fs.closeSync(descriptor)
  }
}

/** A rename that was made already finds nothing to move. */
function applyRenames(
  root: string,
  name: string,
  renames: readonly Rename[],
  { isListed, mayBeDone }: { isListed: boolean; mayBeDone: boolean },
): void {
  if (isListed) syncFolder(join(root, name))

  for (const [at, rename] of renames.entries()) {
    const [draft, target] = [draftOf(root, name, rename, at), resolve(root, rename.target)]
    try {
      if (rename.removes) fs.renameSync(target, draft)
      else fs.renameSync(draft, target)
    } catch (error) {
      if (isMissing(error) && (mayBeDone || rename.removes)) continue
      const outcome = isListed ? 'The next fusion command finishes saving.' : 'Nothing was changed.'
      throw cannotWrite(rename.shown, error, outcome)
    }
  }
  for (const folder of foldersOf(root, renames)) syncFolder(folder)
}

/** The list goes last, since it tells where the other drafts are. */
function clearAway(root: string, name: string, renames: readonly Rename[]): void {
  const others = foldersOf(root, renames).filter((folder) => folder !== root)
  for (const folder of [...others, root]) removeDrafts(join(folder, name))
}

function draftOf(root: string, name: string, { target }: Rename, at: number): string {
  return join(dirname(resolve(root, target)), name, String(at))
}

function foldersOf(root: string, renames: readonly Rename[]): string[] {
  return distinct(renames.map(({ target }) => dirname(resolve(root, target))))
}

/** Makes the names in it outlast a power cut, on the systems that can sync a folder. */
function syncFolder(path: string): void {
  let descriptor: number | undefined
  try {
    descriptor = fs.openSync(path, 'r')
    fs.fsyncSync(descriptor)
  } catch {
    // Windows and some network drives cannot.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

function digestOfFile(path: string): string {
  return digestOf(readIfThere(path) ?? '')
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path)
  } catch (error) {
    if (isMissing(error)) return undefined
    throw error
  }
}

function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')
}

export function cannotWrite(shown: string, error: unknown, outcome: string): FusionError {
  const { code = '' } = error as NodeJS.ErrnoException
  const cause = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)
    ? 'There is no room on the disk. Free some, and try again.'
    : `If another program has it open, close it there. (${messageOf(error)})`
  return errorFromProblems('failed', [
    { file: shown, message: `This cannot be written. ${cause} ${outcome}` },
  ])
}
