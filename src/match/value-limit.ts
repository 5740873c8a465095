/** Several algorithms take time in proportion to the product of two values' lengths. */
export const LONGEST_COMPARED_VALUE = 1000

/**
 * Such a value is neither cut nor skipped. Cutting could make two people's values equal,
 * and skipping could hide the one match that would have prevented a duplicate.
 */
export class ValueTooLongError extends Error {
  constructor(attribute: string, length: number) {
    super(
      `"${attribute}" has ${length} characters, and Match compares at most ${LONGEST_COMPARED_VALUE}. ` +
        'Correct the value in its source, or change the rule that reads it.',
    )
  }
}
