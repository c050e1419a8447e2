// The tabs of a part, in order. To add one, list it here and add its id to `TabId`.

import type { FunctionComponent } from "preact";

import { DEFAULT_TAB, type TabId } from "../routes";
import { CharacteristicsTab } from "./characteristics/CharacteristicsTab";
import { FindingsTab } from "./FindingsTab";
import { HistoryTab } from "./HistoryTab";
import { PlanTab } from "./plan/PlanTab";
import { ReportsTab } from "./reports/ReportsTab";
import { ResultsTab } from "./results/ResultsTab";
import { RevisionTab } from "./revision/RevisionTab";
import { StatisticsTab } from "./StatisticsTab";

interface TabDefinition {
  id: TabId;
  label: string;
  Content: FunctionComponent;
  /** The tab that gets dropped files if this one does not take them. The default is Revision. */
  fallbackDropTabId?: TabId;
}

export const TABS: TabDefinition[] = [
  { id: "characteristics", label: "Characteristics", Content: CharacteristicsTab },
  { id: "revision", label: "Revision", Content: RevisionTab },
  { id: "findings", label: "Findings", Content: FindingsTab },
  { id: "plan", label: "Plan", Content: PlanTab },
  { id: "results", label: "Results", Content: ResultsTab },
  { id: "statistics", label: "Statistics", Content: StatisticsTab, fallbackDropTabId: "results" },
  { id: "reports", label: "Reports", Content: ReportsTab, fallbackDropTabId: "results" },
  { id: "history", label: "History", Content: HistoryTab },
];

/** An unknown name opens the default tab. */
export function parseTabId(name: string): TabId {
  return TABS.find(({ id }) => id === name.toLowerCase())?.id ?? DEFAULT_TAB;
}

export function fallbackDropTab(tabId: TabId): TabId {
  return TABS.find(({ id }) => id === tabId)?.fallbackDropTabId ?? "revision";
}
