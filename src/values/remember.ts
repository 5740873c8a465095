const MOST_REMEMBERED = 1000

/** For a slow function of few different texts. It starts afresh when full, so that data cannot fill the memory. */
export function remembering<Result>(
  compute: (text: string) => Result,
  most = MOST_REMEMBERED,
): (text: string) => Result {
  const results = new Map<string, Result>()

  return (text) => {
    const known = results.get(text)
    if (known !== undefined || results.has(text)) return known as Result

    if (results.size >= most) results.clear()
    const result = compute(text)
    results.set(text, result)
    return result
  }
}

/** Puts off making something until it is first needed. */
export function lazily<Result extends object>(make: () => Result): () => Result {
  let result: Result | undefined
  return () => (result ??= make())
}
