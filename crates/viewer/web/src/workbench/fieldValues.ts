// Turns the text of a form's fields into the values that requests carry.

/** What a number field holds while its text is not a number. Browsers do not reveal that text. */
export const NOT_A_NUMBER = "NaN";

export function trimmedOrNull(text: string): string | null {
  return text.trim() || null;
}

/** Returns `null` for an empty field. Throws an error that names `label` if the text is invalid. */
export function parseWholeNumber(label: string, text: string, minimum = 1): number | null {
  if (!text) return null;
  const value = Number(text);
  if (!Number.isInteger(value) || value < minimum)
    throw new Error(`“${label}” must be a whole number, ${minimum} or more.`);
  return value;
}
