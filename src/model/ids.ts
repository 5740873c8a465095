export type IscAccountId = string & { readonly brand: 'IscAccountId' }
export type IdentityId = string & { readonly brand: 'IdentityId' }

/** `<source id>::<native id>`. Unlike ISC's own account id, it survives a reset of the managed source. */
export type ManagedKey = string & { readonly brand: 'ManagedKey' }

const SEPARATOR = '::'

export function managedKey(sourceId: string, nativeId: string): ManagedKey {
  return `${sourceId.trim()}${SEPARATOR}${nativeId.trim()}` as ManagedKey
}

/** Gives nothing for a raw id: ISC's account id, which older connectors stored in place of a key. */
export function splitKey(reference: string): { sourceId: string; nativeId: string } | undefined {
  const at = reference.indexOf(SEPARATOR)
  if (at < 0) return undefined
  return { sourceId: reference.slice(0, at), nativeId: reference.slice(at + SEPARATOR.length) }
}
