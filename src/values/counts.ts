// Counts as people read them, with a comma between thousands.

/** Not through `toLocaleString`, whose tables take a tenth of a short command's time to load. */
export function number(count: number): string {
  return String(Math.round(count * 1000) / 1000).replace(/\B(?=(\d{3})+(?!\d))/g, ',')
}

export function counted(count: number, noun: string, nouns = `${noun}s`): string {
  return `${number(count)} ${count === 1 ? noun : nouns}`
}
