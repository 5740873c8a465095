export type ErrorCode =
  | 'bad-config'
  | 'bad-input'
  /** ISC failed or refused a call. */
  | 'isc'
  | 'incomplete-read'
  | 'not-found'
  /** A guard or a lock stopped the command before it did harm. */
  | 'refused'
  | 'failed'

/** One thing that is wrong, and where. `row` is a line of `file`. */
export interface Problem {
  message: string
  key?: string
  file?: string
  row?: number
}

/** Only the edges turn the code into the SDK's error type or an exit code. */
export class FusionError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly problems: readonly Problem[] = [{ message }],
  ) {
    super(message)
  }
}

export function describeProblem({ message, key, file, row }: Problem): string {
  const place = file && row ? `${file}, row ${row}` : file
  return [place, key, message].filter(Boolean).join(': ')
}

export function errorFromProblems(code: ErrorCode, problems: readonly Problem[]): FusionError {
  const lines = problems.map(describeProblem)
  const message = lines.length === 1 ? lines.join('') : [`${lines.length} problems:`, ...lines].join('\n- ')
  return new FusionError(code, message, problems)
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
