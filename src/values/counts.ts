// Counts as people read them, with a comma between thousands.

export function number(count: number): string {
  return count.toLocaleString('en-US')
}

export function counted(count: number, noun: string, nouns = `${noun}s`): string {
  return `${number(count)} ${count === 1 ? noun : nouns}`
}
