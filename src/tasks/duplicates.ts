// `fusion duplicates`, without the terminal.
import { resolve } from 'node:path'
import { toCsv } from '../files/csv'
import { privateFile } from '../files/file-change'
import { errorFromProblems } from '../model/fusion-error'
import type { CandidateResult } from '../model/results'
import { type Watcher, driveFor } from '../offline/audience'
import { openWithState } from '../offline/opening'
import { nameOf, previewAbout } from '../offline/preview'
import { findDuplicates } from '../plan/matching/duplicates'
import type { Person } from '../plan/person'
import { candidateResult } from '../report/account-result'
import { makePrivateFolder } from '../store/drafts'
import { saveFiles } from '../store/save-files'
import { distinct } from '../values/order'
import { type WorkspaceOptions, configFileOf } from '../workspace/workspace'

export interface DuplicatePair {
  /** The one to fold into the candidate, which has at least as many accounts. */
  readonly identity: string
  readonly candidate: CandidateResult
}

export const DUPLICATES_FILE = 'out/duplicates.csv'

export async function duplicates(
  options: WorkspaceOptions & { minScore: number | undefined },
  watcher: Watcher,
): Promise<DuplicatePair[]> {
  const { workspace, state } = openWithState(options, watcher)
  if (workspace.config.comparedAttributes.length === 0) {
    const message =
      'The config compares no attribute. Name some in matchAttributes, and set matchModel to learned.'
    throw errorFromProblems('bad-config', [
      { file: configFileOf(options).shown, key: 'matchAttributes', message },
    ])
  }

  const preview = await previewAbout([], { workspace, state }, watcher)
  const { planning, matcher } = preview.plan.beforeIntake()
  const found = await driveFor(watcher, findDuplicates(planning, matcher, options.minScore))

  const identityNameOf = (person: Person) => nameOf(preview, person)
  const pairs = found.map(({ person, candidate }) => ({
    identity: identityNameOf(person) ?? '',
    candidate: candidateResult({ identityNameOf }, candidate),
  }))
  writePairs(options.directory, distinct(workspace.config.comparedAttributes), pairs)
  return pairs
}

function writePairs(directory: string, attributes: readonly string[], pairs: readonly DuplicatePair[]): void {
  const header = [
    'identity',
    'candidate',
    'score',
    'note',
    ...attributes.flatMap((name) => [`identity.${name}`, `candidate.${name}`]),
  ]
  const rows = pairs.map(({ identity, candidate }) => {
    const values = attributes.flatMap((name) => {
      const evidence = candidate.evidence.find(({ attribute }) => attribute === name)
      return [evidence?.value, evidence?.candidateValue]
    })
    return [identity, candidate.identity, candidate.score, candidate.note, ...values]
  })

  makePrivateFolder(resolve(directory, 'out'))
  saveFiles(directory, [privateFile(directory, DUPLICATES_FILE, toCsv(header, rows))])
}
