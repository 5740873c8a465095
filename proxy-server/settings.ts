// The server's settings come from the environment. It keeps no config of any source.
import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { type Problem, errorFromProblems, messageOf } from '../src/model/fusion-error'
import { AllowList } from './allow-list'
import type { Certificate } from './listen'

type Environment = Readonly<Record<string, string | undefined>>

export interface ServerSettings {
  readonly password: string
  readonly allowList: AllowList | undefined
  readonly tls: Certificate | undefined
  readonly maxCommands: number
  /** Absent, Node chooses from the machine's memory. */
  readonly commandMemoryMb: number | undefined
  readonly maxBodyMb: number
  readonly uploadSeconds: number
  readonly stallSeconds: number
  readonly drainSeconds: number
}

/** As seconds, this still fits one of Node's timers. */
const LARGEST_NUMBER = 1_000_000

/** Throws one error that lists every problem. */
export function readServerSettings(environment: Environment): ServerSettings {
  const problems: Problem[] = []

  function read<Value>(key: string, parse: (text: string | undefined) => Value): Value | undefined {
    try {
      return parse(environment[key])
    } catch (error) {
      problems.push({ key, message: messageOf(error) })
      return undefined
    }
  }

  const settings = {
    password: read('PROXY_PASSWORD', password) ?? '',
    allowList: read('PROXY_ALLOWED_HOSTS', (text) => (text === undefined ? undefined : new AllowList(text))),
    tls: read('PROXY_TLS_CERT', (path) => certificate(path, environment.PROXY_TLS_KEY)),
    maxCommands: read('PROXY_MAX_COMMANDS', wholeNumberFrom(1)) ?? 8,
    commandMemoryMb: read('PROXY_COMMAND_MEMORY_MB', wholeNumberFrom(16)),
    maxBodyMb: read('PROXY_MAX_BODY_MB', wholeNumberFrom(1)) ?? 5,
    uploadSeconds: read('PROXY_UPLOAD_SECONDS', wholeNumberFrom(1)) ?? 10,
    stallSeconds: read('PROXY_STALL_SECONDS', wholeNumberFrom(1)) ?? 600,
    drainSeconds: read('PROXY_DRAIN_SECONDS', wholeNumberFrom(0)) ?? 600,
  }
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
  return settings
}

function password(text: string | undefined): string {
  if (text?.trim()) return text
  throw new Error(
    'Set this environment variable to a long random text, and enter the same on the source in ISC.',
  )
}

function wholeNumberFrom(least: number): (text: string | undefined) => number | undefined {
  return (text) => {
    if (!text) return undefined
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= LARGEST_NUMBER) return Number(text)
    throw new Error(`It must be a whole number from ${least} to ${LARGEST_NUMBER}, but is "${text}".`)
  }
}

function certificate(certPath: string | undefined, keyPath: string | undefined): Certificate | undefined {
  if (!certPath && !keyPath) return undefined
  if (!certPath || !keyPath)
    throw new Error('TLS needs both this and PROXY_TLS_KEY, each the path of a PEM file.')

  try {
    const files = { cert: readFileSync(certPath), key: readFileSync(keyPath) }
    createSecureContext(files)
    return files
  } catch (error) {
    // Someone may have given the key itself in place of its path.
    const cause = messageOf(error).replace(/, open '.*-----BEGIN[^]*/, '')
    throw new Error(`This and PROXY_TLS_KEY must be the paths of a PEM certificate and its key. ${cause}`)
  }
}
