/**
 * How many characters follow the counter, which functions may have moved since it was printed.
 * It shows in where two results that differ only by their counter stop differing.
 */
export function lengthAfterCounter(render: (counter: string) => string | undefined): number | undefined {
  const [one, two] = [render('1'), render('2')]
  if (one === undefined || two === undefined || one === two) return undefined

  let length = 0
  while (one.at(-1 - length) === two.at(-1 - length)) length++
  return length
}
