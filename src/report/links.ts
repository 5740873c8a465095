// Links into ISC's user interface.
import type { IdentityId, IscAccountId } from '../model/ids'

/** `https://acme.api.identitynow.com` has its pages at `https://acme.identitynow.com`. */
export function uiOrigin(baseurl: string): string {
  const url = new URL(baseurl)
  url.hostname = url.hostname.replace(/(^|\.)api\./, '$1')
  return url.origin
}

export function identityUrl(baseurl: string, id: IdentityId): string {
  return `${uiOrigin(baseurl)}/ui/a/admin/identities/${encodeURIComponent(id)}/details/attributes`
}

export function accountUrl(baseurl: string, id: IscAccountId): string {
  return `${uiOrigin(baseurl)}/ui/a/admin/accounts-management/human-accounts/${encodeURIComponent(id)}`
}
