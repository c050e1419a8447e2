// Writes pieces of MBC's designator notation. Only the server parses and checks it.

import type { Row } from "../../../../shared/pageTypes";
import type { AugmentationKind } from "../../../wireTypes";

const BRACKETS_BY_KIND: Record<AugmentationKind, [open: string, close: string]> = {
  requirement: ["<", "<"],
  criticality: [">", ">"],
  "verification-plan": ["/", "/"],
  "data-reporting": ["/", "\\"],
};

/** An empty text stays empty. */
export function addBrackets(kind: AugmentationKind, text: string): string {
  const [open, close] = BRACKETS_BY_KIND[kind];
  return text && open + text + close;
}

/** A string in a designator cannot contain a double quote, so each becomes a single quote. */
export function addQuotes(text: string): string {
  return `"${text.trim().replace(/["“”]/g, "'")}"`;
}

/** A row's augmentations of one kind, such as `>CR:S> >KY>`. */
export function augmentationText(row: Row, kind: AugmentationKind): string {
  return row.symbols
    .filter(([symbolKind]) => symbolKind === kind)
    .map(([, text]) => addBrackets(kind, text))
    .join(" ");
}
