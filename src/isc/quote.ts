/** A value for a filter or a search query. Inside the quotes, no character can change the query. */
export function quote(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`
}
