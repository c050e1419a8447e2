// Formats values for display.

import type { SerialAndLot } from "./wireTypes";

/** For example, "1 part" or "1,200 parts". */
export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** For example, "PC001, PC002 and 7 more". */
export function formatList(items: string[], maxShown: number): string {
  const shownItems = items.slice(0, maxShown).join(", ");
  return items.length > maxShown ? `${shownItems} and ${items.length - maxShown} more` : shownItems;
}

export function formatSerial({ serial, lot }: SerialAndLot): string {
  return lot ? `${serial}, lot ${lot}` : serial;
}

/**
 * Adds the capital and the period that the server's messages lack. A file name at the start keeps
 * its case.
 */
export function formatSentence(text: string): string {
  const capitalizedText = text.replace(
    /^[a-z]+(?=[ ,:])/,
    (word) => word.charAt(0).toUpperCase() + word.slice(1),
  );
  return /[.?…]$/.test(text) ? capitalizedText : `${capitalizedText}.`;
}
