// `fusion merge`: writes the card that joins two people. The next run does the rest.
import { identityKey } from '../config/join-cards'
import { inspectConfig } from '../config/read-config'
import { textIn, textOf } from '../model/attributes'
import { FusionError, errorFromProblems } from '../model/fusion-error'
import { accountRefText } from '../model/results'
import type { Watcher } from '../offline/audience'
import { openWithState } from '../offline/opening'
import type { Tenant } from '../sandbox/tenant'
import { withWorkspaceLock } from '../store/lock'
import { nameOfPerson, ownersIn, peopleIn, refOfKey } from '../store/people'
import { saveFiles } from '../store/save-files'
import { addingCard, cardsInFile, changedConfigFile } from '../workspace/config-file'
import { offlineConfig } from '../workspace/offline-config'
import { resolveIdentity } from '../workspace/ref'
import {
  type Workspace,
  type WorkspaceOptions,
  assertIsWorkspace,
  configFileOf,
} from '../workspace/workspace'

export interface Joined {
  readonly keep: string
  readonly fold: string
  /** The REFs of the accounts that will move. */
  readonly accounts: readonly string[]
  /** The unique values that the folded person holds, by attribute. The survivor does not get them. */
  readonly givenUp: Readonly<Record<string, string>>
  /** False if the config had the card already. */
  readonly added: boolean
}

export function joinPeople(
  options: WorkspaceOptions,
  typed: { fold: string; keep: string },
  watcher: Watcher,
): Promise<Joined> {
  assertIsWorkspace(options)

  return withWorkspaceLock(options.directory, async () => {
    const opened = openWithState(options, watcher)
    const { workspace, state } = opened
    const card = {
      keep: resolveIdentity(typed.keep, opened).name,
      fold: resolveIdentity(typed.fold, opened).name,
    }
    if (card.keep === card.fold)
      throw new FusionError('bad-input', `@${card.keep} is named twice. Name two people.`)

    const file = configFileOf(options)
    const cards = cardsInFile(file, 'keepTogether')
    const added = !cards.some(
      ({ keep, fold }) => isSameName(textOf(keep), card.keep) && isSameName(textOf(fold), card.fold),
    )
    const accounts = accountsOf(state.tenant, card.fold)

    if (added) {
      const { errors } = inspectConfig(
        offlineConfig({ ...workspace.settings, keepTogether: [...cards, card] }),
      )
      const problems = [
        ...errors,
        ...cardsAgainst(workspace, accounts, card.keep),
        ...cardsAgainst(workspace, accountsOf(state.tenant, card.keep), card.fold),
      ]
      if (problems.length > 0)
        throw errorFromProblems(
          'bad-input',
          problems.map((problem) => ({ file: file.shown, ...problem })),
        )
      saveFiles(options.directory, [changedConfigFile(file, [addingCard(file, 'keepTogether', card)])])
    }
    return { ...card, accounts, givenUp: uniqueValuesOf(workspace, state.tenant, card.fold), added }
  })
}

function accountsOf(tenant: Tenant, identity: string): string[] {
  return [...ownersIn(tenant)]
    .filter(([, holder]) => nameOfPerson(tenant, holder) === identity)
    .map(([key]) => refOfKey(tenant, key))
}

function uniqueValuesOf({ config }: Workspace, tenant: Tenant, identity: string): Record<string, string> {
  const attributes = peopleIn(tenant).find((person) => nameOfPerson(tenant, person) === identity)?.attributes
  const entries = config.uniqueAttributeDefinitions.flatMap(({ name }) => {
    const value = textIn(attributes ?? {}, name)
    return value === undefined ? [] : [[name, value] as const]
  })
  return Object.fromEntries(entries)
}

function cardsAgainst({ config }: Workspace, accounts: readonly string[], identity: string) {
  return config.keepApart.flatMap(({ at, source, account, identity: forbidden }) => {
    const ref = accountRefText({ source, accountId: account.trim() })
    if (!accounts.includes(ref) || !isSameName(forbidden, identity)) return []

    const message = `This keeps ${ref} from @${identity}, and this would join them. Remove the card if they are one person.`
    return [{ key: at, message }]
  })
}

function isSameName(a: string, b: string): boolean {
  return identityKey(a) === identityKey(b)
}
