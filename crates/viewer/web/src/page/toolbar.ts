// The controls above the 3D view: views, measuring, sections, display settings and the snapshot.

import { Vector3 } from "three";

import { html } from "../shared/dom";
import type { Plane, Point3, SymbolKind } from "../shared/pageTypes";
import { toVector } from "./geometry";
import { saveSnapshot } from "./snapshot";
import { annotationTypeLabel, type Viewport } from "./viewport";
import { button, checkbox, dropdown, menu } from "./widgets";

const STANDARD_VIEWS: { name: string; towardViewer: Point3; up: Point3 }[] = [
  { name: "Iso", towardViewer: [1, -1, 1], up: [0, 0, 1] },
  { name: "Top", towardViewer: [0, 0, 1], up: [0, 1, 0] },
  { name: "Front", towardViewer: [0, -1, 0], up: [0, 0, 1] },
  { name: "Right", towardViewer: [1, 0, 0], up: [0, 0, 1] },
  { name: "Bottom", towardViewer: [0, 0, -1], up: [0, -1, 0] },
  { name: "Back", towardViewer: [0, 1, 0], up: [0, 0, 1] },
  { name: "Left", towardViewer: [-1, 0, 0], up: [0, 0, 1] },
];
const SYMBOL_LABELS: [SymbolKind, string][] = [
  ["tag", "Tags"],
  ["requirement", "Source requirements"],
  ["criticality", "Criticality"],
  ["verification-plan", "Verification plans"],
  ["data-reporting", "Data reporting"],
];
const SLIDER_STEP_COUNT = 200;

function annotationTypeLabels(viewport: Viewport): string[] {
  return [...new Set(viewport.annotations.map(annotationTypeLabel))].sort();
}

function displayMenu(viewport: Viewport, onChange: () => void): HTMLElement {
  const { displaySettings, model } = viewport;

  function settingCheckbox(
    label: string,
    isChecked: boolean,
    applySetting: (isChecked: boolean) => void,
  ): HTMLElement {
    return checkbox(label, isChecked, (isNowChecked) => {
      applySetting(isNowChecked);
      onChange();
    });
  }

  function visibilityCheckbox<Item>(
    label: string,
    hiddenItems: Set<Item>,
    item: Item,
  ): HTMLElement {
    return settingCheckbox(label, !hiddenItems.has(item), (isShown) => {
      if (isShown) hiddenItems.delete(item);
      else hiddenItems.add(item);
    });
  }

  const hasSupplementalGeometry = viewport.scene.bodies.some((body) => body.isSupplemental);
  return menu("Display", [
    html("h3", {}, ["Identifiers"]),
    ...SYMBOL_LABELS.map(([kind, label]) =>
      visibilityCheckbox(label, displaySettings.hiddenSymbols, kind),
    ),
    settingCheckbox("All instance tags", displaySettings.showsAllInstances, (isChecked) => {
      displaySettings.showsAllInstances = isChecked;
      displaySettings.isTagShownByInstance.clear();
    }),
    settingCheckbox(
      "UUIDs",
      displaySettings.showsUuids,
      (isChecked) => (displaySettings.showsUuids = isChecked),
    ),
    html("h3", {}, ["Annotations"]),
    ...annotationTypeLabels(viewport).map((group) =>
      visibilityCheckbox(group, displaySettings.hiddenTypeLabels, group),
    ),
    settingCheckbox(
      "Only the selection",
      displaySettings.showsSelectionOnly,
      (isChecked) => (displaySettings.showsSelectionOnly = isChecked),
    ),
    hasSupplementalGeometry
      ? settingCheckbox(
          "Supplemental geometry",
          model.showsSupplementalGeometry,
          (isChecked) => (model.showsSupplementalGeometry = isChecked),
        )
      : null,
  ]);
}

/** `reset` makes the menu show that the saved view's own section applies. */
function sectionMenu(viewport: Viewport): { element: HTMLElement; reset: () => void } {
  const axisDropdown = dropdown(
    "Section",
    ["As in the saved view", "Normal to X", "Normal to Y", "Normal to Z"],
    applySection,
  );
  const slider = html("input", {
    type: "range",
    min: 0,
    max: SLIDER_STEP_COUNT,
    value: SLIDER_STEP_COUNT / 2,
    "aria-label": "Position of the cutting plane",
  });
  let isFlipped = false;

  function applySection(): void {
    const axisIndex = axisDropdown.selectedIndex - 1;
    if (axisIndex < 0) return viewport.resetSection();
    const { bounds, center } = viewport.model;
    const min = bounds.min.getComponent(axisIndex);
    const max = bounds.max.getComponent(axisIndex);
    const origin = center
      .clone()
      .setComponent(axisIndex, min + ((max - min) * slider.valueAsNumber) / SLIDER_STEP_COUNT)
      .toArray();
    const otherAxis = (step: number): Point3 =>
      new Vector3().setComponent((axisIndex + step) % 3, 1).toArray();
    // Unless it is flipped, the section removes the side that faces the viewer.
    const isViewerOnPositiveSide = viewport.camera.towardViewer.getComponent(axisIndex) >= 0;
    const plane: Plane =
      isViewerOnPositiveSide !== isFlipped
        ? { origin, right: otherAxis(1), up: otherAxis(2) }
        : { origin, right: otherAxis(2), up: otherAxis(1) };
    viewport.setSection([plane], false, `Section normal to ${"XYZ".charAt(axisIndex)}`);
  }

  slider.addEventListener("input", applySection);
  const flipCheckbox = checkbox("Keep the other side", false, (isChecked) => {
    isFlipped = isChecked;
    applySection();
  });
  return {
    element: menu("Section", [axisDropdown, slider, flipCheckbox]),
    reset: () => (axisDropdown.selectedIndex = 0),
  };
}

function measureButton({ displaySettings }: Viewport): HTMLElement {
  const title =
    "Click two faces to get the distance or angle between them. You can also Shift-click the second face.";
  const element = button(
    "Measure",
    () => {
      displaySettings.isMeasuring = !displaySettings.isMeasuring;
      element.setAttribute("aria-pressed", String(displaySettings.isMeasuring));
    },
    { "aria-pressed": String(displaySettings.isMeasuring), title },
  );
  return element;
}

/** The toolbar has to be created again when this key changes. */
export function toolbarContentKey(viewport: Viewport): string {
  return JSON.stringify([
    viewport.scene.views.map((view) => view.name),
    annotationTypeLabels(viewport),
  ]);
}

export function createToolbar(viewport: Viewport, onDisplayChange: () => void): HTMLElement {
  const viewNames = ["Everything", ...viewport.scene.views.map((view) => view.name)];
  const viewDropdown = dropdown("Saved view", viewNames, (index) =>
    viewport.showSavedView(viewport.scene.views[index - 1] ?? null),
  );
  const section = sectionMenu(viewport);
  viewport.onSavedViewChange = (): void => {
    viewDropdown.selectedIndex = viewport.savedView
      ? viewport.scene.views.indexOf(viewport.savedView) + 1
      : 0;
    section.reset();
  };
  viewport.onSavedViewChange();
  const standardViewButtons = STANDARD_VIEWS.map(({ name, towardViewer, up }) =>
    button(name, () => viewport.lookFrom(toVector(towardViewer), toVector(up))),
  );
  return html("div", { class: "toolbar", role: "toolbar", "aria-label": "View" }, [
    viewDropdown,
    html("span", { class: "button-group" }, standardViewButtons),
    button("Fit", () => viewport.fit()),
    html("span", { class: "flexible-space" }),
    measureButton(viewport),
    section.element,
    displayMenu(viewport, onDisplayChange),
    button("Save PNG", () => void saveSnapshot(viewport)),
  ]);
}
