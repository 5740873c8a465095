// What `fusion doctor` finds, and how one finding is made.
import type { Config } from '../../config/config'
import { IscError } from '../../isc/isc-error'
import type { Token } from '../../isc/token'
import type { WireSource } from '../../isc/wire'
import { messageOf } from '../../model/fusion-error'
import { type WritableRemote, inOurWords } from './connect'

export interface Verdict {
  readonly status: 'holds' | 'fails' | 'not tried'
  /** Our own words, and numbers. It is pasted into bug reports, so it holds nothing of the tenant's. */
  readonly says: string
  /** For the terminal alone: it may name a host, a source or a person. */
  readonly detail?: string
}

export interface Diagnosis extends Verdict {
  readonly check: string
}

/** The Fusion source under examination. */
export interface Examined {
  readonly remote: WritableRemote
  readonly token: Token
  readonly source: WireSource
  readonly config: Config
  readonly managed: readonly WireSource[]
}

export const holds = (says: string): Verdict => ({ status: 'holds', says })
export const fails = (says: string, detail?: string): Verdict => ({ status: 'fails', says, detail })
export const notTried = (says: string): Verdict => ({ status: 'not tried', says })

export function verdictOnError(error: unknown, fix = ''): Verdict {
  const status = error instanceof IscError ? error.status : 200
  const cause =
    status === undefined
      ? 'No answer came.'
      : status < 300
        ? 'The reply is not what we expect.'
        : `The answer is HTTP ${status}.`
  return fails(`${cause} ${fix}`.trim(), inOurWords(messageOf(error)))
}

/** A missing scope has a line of its own, so it fails no other. */
export async function diagnose(check: string, work: () => Verdict | Promise<Verdict>): Promise<Diagnosis> {
  try {
    return { check, ...(await work()) }
  } catch (error) {
    const isForbidden = error instanceof IscError && error.status === 403
    return {
      check,
      ...(isForbidden
        ? notTried('The token may not do this.')
        : verdictOnError(error, 'Please report this.')),
    }
  }
}
