// The address of each screen. `#results/flange.hextag.json` is a tab of a part, and `#` is the list
// of parts.

export type TabId =
  | "characteristics"
  | "revision"
  | "findings"
  | "plan"
  | "results"
  | "statistics"
  | "reports"
  | "history";

export const DEFAULT_TAB: TabId = "characteristics";
export const PART_LIST_LINK = "#";

export function partLink(ledger: string, tab: TabId = DEFAULT_TAB): string {
  return `#${tab}/${encodeURIComponent(ledger)}`;
}

/** `ledger` is empty for the list of parts. */
export function parseLink(hash: string): { tab: string; ledger: string } {
  const [tab = "", ledger = ""] = hash.slice(1).split("/");
  return { tab, ledger: decodeURIComponent(ledger) };
}
