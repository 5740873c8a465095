import type { ManagedAccount } from '../../../model/accounts'
import { textsIn, valueOf } from '../../../model/attributes'
import { didYouMean } from '../../../values/nearest'
import { compareText } from '../../../values/order'
import { fail } from '../../../values/value-error'
import { type AccountFilter, parseAccountFilter } from '../account-filter'
import type { Compilation } from '../compilation'
import { orNull } from '../run'
import { type Setting, type Settings, yesOrNo } from '../settings'
import type { Operation } from './operation'

const FIELDS = new Map<string, (account: ManagedAccount) => unknown>([
  ['nativeIdentity', ({ nativeId }) => nativeId],
  ['displayName', ({ name }) => name],
  ['entitlements', ({ hasEntitlements }) => hasEntitlements ?? false],
])

const TIMES = new Map<string, (account: ManagedAccount) => number>([
  ['created', ({ created }) => created ?? 0],
  ['modified', ({ modified }) => modified],
])

export const ACCOUNT_ATTRIBUTE: Operation = {
  takes:
    'sourceName, attributeName, [accountSortAttribute], [accountSortDescending], [accountReturnFirstLink], [accountFilter], [accountPropertyFilter]',
  gives:
    "The first value on the person's accounts of that managed source, oldest first. `applicationId` or `applicationName` may name the source",
  build(settings) {
    settings.compilation.facts.needsAccountDetails = true
    const source = sourceOf(settings)
    const attribute = settings.setting('attributeName', String)
    const sortKey = settings.setting('accountSortAttribute', (text) => text || 'created', '')
    const isDescending = settings.setting('accountSortDescending', yesOrNo, 'false')
    const takesFirst = settings.setting('accountReturnFirstLink', yesOrNo, 'false')
    const byFields = settings.setting('accountFilter', parseAccountFilter, '')
    const byAttributes = settings.setting('accountPropertyFilter', parseAccountFilter, '')

    return (run) => {
      const [sourceName, name] = [source(run), attribute(run)]
      const accounts = run.subject.accounts.filter(
        (account) => account.source.name === sourceName && passes(account, byFields(run), byAttributes(run)),
      )
      if (accounts.length > 1) accounts.sort(comparerOf(sortKey(run), isDescending(run) ? -1 : 1))

      for (const account of takesFirst(run) ? accounts.slice(0, 1) : accounts) {
        const value = orNull(valueOf(account.attributes, name))
        if (value !== null) return value
      }
      run.missing = `"${name}" in ${sourceName}`
      return null
    }
  },
}

function sourceOf(settings: Settings): Setting<string> {
  const { compilation } = settings
  // ISC's editor writes several of these at once. A name needs no call to the tenant.
  const [key = 'sourceName'] = ['sourceName', 'applicationName', 'applicationId', 'sourceId'].filter((each) =>
    settings.has(each),
  )

  if (key.endsWith('Name'))
    return settings.setting(key, (text) =>
      managed(key === 'sourceName' ? text : text.replace(/ \[source\]$/, ''), compilation),
    )

  const { sources } = compilation.site.library.tenant
  if (!sources) compilation.facts.lacks.add('sources')
  return settings.setting(key, (id) => {
    if (!sources) return id
    const name = sources.find(({ ids }) => ids.includes(id))?.name
    return name === undefined
      ? fail(`no source has the id "${id}". Write its sourceName`)
      : managed(name, compilation)
  })
}

function managed(name: string, { site: { library } }: Compilation): string {
  if (library.sources.includes(name)) return name
  return fail(
    `accountAttribute is not supported on "${name}", which is no managed source. Add a card for it to sources.${didYouMean(name, library.sources)}`,
  )
}

/** A directory's accounts have a `displayName` of their own, and that is what a property filter means. */
function passes(account: ManagedAccount, byFields: AccountFilter, byAttributes: AccountFilter): boolean {
  return (
    byFields((name) => textsIn(FIELDS.get(name)?.(account) ?? valueOf(account.attributes, name))) &&
    byAttributes((name) => textsIn(attributeOrField(account, name)))
  )
}

function attributeOrField(account: ManagedAccount, name: string): unknown {
  return valueOf(account.attributes, name) ?? FIELDS.get(name)?.(account)
}

/** Any key but a time is compared as text, and nulls come last in both directions. */
function comparerOf(key: string, sign: number): (a: ManagedAccount, b: ManagedAccount) => number {
  const timeOf = TIMES.get(key)
  if (timeOf) return (a, b) => sign * (timeOf(a) - timeOf(b))

  return (a, b) => {
    const [first, second] = [orNull(attributeOrField(a, key)), orNull(attributeOrField(b, key))]
    if (first === null || second === null) return Number(first === null) - Number(second === null)
    return sign * compareText(first, second)
  }
}
