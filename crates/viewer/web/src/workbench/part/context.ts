// How a tab reaches the part that it shows.

import { createContext } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";

import type { TabId } from "../routes";
import type { PartSession, TabHandlers } from "./session";

export const SessionContext = createContext<PartSession | undefined>(undefined);
export const TabIdContext = createContext<TabId | undefined>(undefined);

export function useSession(): PartSession {
  const session = useContext(SessionContext);
  if (!session) throw new Error("useSession needs a PartScreen around it");
  return session;
}

/** Tells the session how to load the calling tab, and what the tab does with dropped files. */
export function useTabHandlers(handlers: TabHandlers): void {
  const session = useSession();
  const tabId = useContext(TabIdContext);
  useLayoutEffect(() => {
    if (tabId) session.handlersByTab.set(tabId, handlers);
  });
}
