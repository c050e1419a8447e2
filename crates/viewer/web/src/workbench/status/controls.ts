// Takes the user to the field, panel or tab that a diagnostic's advice names.

import { signal } from "@preact/signals";

import { PART_LIST_LINK, type TabId } from "../routes";
import type { AdviceAction, Control } from "../wireTypes";

/** The panels of the Characteristics tab that can be opened from elsewhere. */
export type PanelKind =
  | "add"
  | "augmentations"
  | "correct"
  | "retire"
  | "unread"
  | "doubtful"
  | "review"
  | "drawing"
  | "renumber"
  | "size"
  | "tolerances"
  | "import"
  | "release";

/** The screen of the open part. */
export interface PartNavigation {
  goToTab: (tab: TabId) => void;
  openPanel: (kind: PanelKind, tag?: string) => void;
}

export const openPartNavigation = signal<PartNavigation | undefined>(undefined);

type ControlLocation = { tab: TabId } | { panel: PanelKind } | "partList" | "activeTab";

/** Where to go for each control, unless the active tab already has such a field. */
const LOCATION_BY_CONTROL: Record<Control, ControlLocation> = {
  serialField: { tab: "results" },
  lotField: { tab: "results" },
  lotSizeField: { tab: "plan" },
  // A unit may be for results or for a balloon list, so it has no one tab.
  unitField: "activeTab",
  decimalMarkField: { tab: "results" },
  dateOrderField: { tab: "results" },
  reasonField: "activeTab",
  uncertaintyField: { tab: "results" },
  columnRoleField: { tab: "results" },
  overruleField: "activeTab",
  replacementReasonField: { tab: "results" },
  subgroupSizeField: { tab: "statistics" },
  allowUpdateCheckbox: { panel: "import" },
  allowOtherPartCheckbox: { tab: "revision" },
  allowResultsOfOtherPartCheckbox: { tab: "results" },
  augmentationsPanel: { panel: "augmentations" },
  addPanel: { panel: "add" },
  noteCheckbox: { panel: "correct" },
  correctPanel: { panel: "correct" },
  retirePanel: { panel: "retire" },
  unreadPanel: { panel: "unread" },
  doubtfulPanel: { panel: "doubtful" },
  reviewPanel: { panel: "review" },
  drawingPanel: { panel: "drawing" },
  renumberPanel: { panel: "renumber" },
  tolerancesPanel: { panel: "tolerances" },
  sizePanel: { panel: "size" },
  materialSideField: "activeTab",
  importPanel: { panel: "import" },
  characteristicsTab: { tab: "characteristics" },
  revisionTab: { tab: "revision" },
  resultsTab: { tab: "results" },
  reportsTab: { tab: "reports" },
  partList: "partList",
};

/** This delay is long enough for another tab or a panel to render. */
const RENDER_DELAY_MILLISECONDS = 100;

/** A field says which control it is in its `control` property. */
function findInActiveTab(control: Control): HTMLElement | null {
  return document.querySelector(`.tab:not([inert]) [data-control="${control}"]`);
}

/** Returns whether the active tab has the field. */
function focusField(control: Control): boolean {
  const field = findInActiveTab(control);
  if (!field) return false;
  const details = field.closest("details");
  if (details) details.open = true;
  field.querySelector<HTMLElement>("input, select")?.focus();
  return true;
}

/** Every control belongs to a part's screen, or leads away from it. */
export function canGoToControl(control: Control): boolean {
  return (
    !!openPartNavigation.value &&
    (LOCATION_BY_CONTROL[control] !== "activeTab" || !!findInActiveTab(control))
  );
}

export function goToControl({ control, tag }: AdviceAction): void {
  if (!control || focusField(control)) return;
  const controlLocation = LOCATION_BY_CONTROL[control];
  if (controlLocation === "activeTab") return;
  if (controlLocation === "partList") location.hash = PART_LIST_LINK;
  else if ("tab" in controlLocation) openPartNavigation.value?.goToTab(controlLocation.tab);
  else openPartNavigation.value?.openPanel(controlLocation.panel, tag ?? undefined);
  setTimeout(() => focusField(control), RENDER_DELAY_MILLISECONDS);
}
