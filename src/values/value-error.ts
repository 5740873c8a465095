/**
 * A function cannot work with what it was given. For a setting that is known when the config is read,
 * a compiler reports it as a syntax error. Messages are logged, so they never quote the input.
 */
export class ValueError extends Error {}

export function fail(problem: string): never {
  throw new ValueError(problem)
}
