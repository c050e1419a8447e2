import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import { TabBar } from "../components/TabBar";
import { useDropTarget } from "../hooks/useDropTarget";
import { SessionContext, TabIdContext } from "../part/context";
import type { PartSession } from "../part/session";
import { openPartNavigation } from "../status/controls";
import { runAndReportError } from "../status/notices";
import { fallbackDropTab, TABS } from "../tabs/tabList";
import { PartHeader } from "./PartHeader";

/** One part, with its header and its tabs. */
export function PartScreen({ session }: { session: PartSession }): JSX.Element {
  const activeTab = session.activeTab.value;

  useDropTarget(
    () =>
      session.handlersByTab.get(activeTab)?.dropTarget?.() ??
      session.handlersByTab.get(fallbackDropTab(activeTab))?.dropTarget?.(),
  );
  useLayoutEffect(
    () => void runAndReportError(() => session.loadActiveTab()),
    [session, activeTab],
  );

  useLayoutEffect(() => {
    openPartNavigation.value = session;
    return (): void => {
      if (openPartNavigation.peek() === session) openPartNavigation.value = undefined;
    };
  }, [session]);

  // Every tab stays mounted and laid out, so that it keeps its input and its 3D view keeps its
  // size.
  return (
    <SessionContext.Provider value={session}>
      <PartHeader />
      <TabBar tabs={TABS} activeId={activeTab} onSelect={(tab) => session.goToTab(tab)} />
      <div class="tab-area">
        {TABS.map(({ id, Content }) => (
          <section key={id} class="tab" inert={id !== activeTab}>
            <TabIdContext.Provider value={id}>
              <Content />
            </TabIdContext.Provider>
          </section>
        ))}
      </div>
    </SessionContext.Provider>
  );
}
