// Opens the screen that the address names. The old screen stays until the new one has its data.

import { signal } from "@preact/signals";

import * as api from "./api/client";
import { PartSession } from "./part/session";
import { parseLink } from "./routes";
import { confirmDiscard, runAndReportError } from "./status/notices";
import { parseTabId } from "./tabs/tabList";
import type { PartListResponse } from "./wireTypes";

/** How often the open ledger is checked for changes that were made elsewhere. */
const LEDGER_POLL_MILLISECONDS = 2000;

export type Screen =
  | { kind: "partList"; listing: PartListResponse; reload: () => Promise<void> }
  | { kind: "part"; session: PartSession };

export const currentScreen = signal<Screen | undefined>(undefined);

let openSession: PartSession | undefined;
/** The address to go back to if the user decides not to leave the open part. */
let openSessionHash = "";
/** Counts navigations, so that a slow response cannot replace a later screen. */
let latestNavigationNumber = 0;

async function openPartList(navigationNumber: number): Promise<void> {
  const listing = await api.listParts();
  if (navigationNumber !== latestNavigationNumber) return;
  const reload = (): Promise<void> => openPartList(navigationNumber);
  currentScreen.value = { kind: "partList", listing, reload };
}

async function followAddress(): Promise<void> {
  const navigationNumber = ++latestNavigationNumber;
  const { tab, ledger } = parseLink(location.hash);
  if (openSession?.ledger === ledger) {
    openSessionHash = location.hash;
    openSession.activeTab.value = parseTabId(tab);
    return;
  }
  if (openSession?.hasUnsavedInput && !confirmDiscard()) {
    location.hash = openSessionHash;
    return;
  }
  openSession?.close();
  openSession = undefined;
  if (!ledger) return openPartList(navigationNumber);

  try {
    const part = await api.getPart({ ledger });
    if (navigationNumber !== latestNavigationNumber) return;
    openSession = new PartSession(part, parseTabId(tab));
    openSessionHash = location.hash;
    currentScreen.value = { kind: "part", session: openSession };
  } catch (error) {
    await openPartList(navigationNumber);
    throw error;
  }
}

export function startRouter(): void {
  addEventListener("hashchange", () => void runAndReportError(followAddress));
  addEventListener("beforeunload", (event) => {
    if (openSession?.hasUnsavedInput) event.preventDefault();
  });
  setInterval(() => {
    // An error here would repeat at every poll. The user's next action reports it instead.
    if (!document.hidden) openSession?.reloadIfChangedElsewhere().catch(() => undefined);
  }, LEDGER_POLL_MILLISECONDS);
  void runAndReportError(followAddress);
}
