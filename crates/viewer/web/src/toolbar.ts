// The controls over the 3D view: views, what is displayed, sections and the picture.

import { Vector3 } from "three";

import { vector } from "./camera";
import type { Plane, Point, SymbolKind } from "./data";
import { button, checkbox, type Child, html, select } from "./dom";
import { savePicture } from "./picture";
import { groupOf, type Stage } from "./stage";

const DIRECTIONS: [string, Point, Point][] = [
  ["Iso", [1, -1, 1], [0, 0, 1]],
  ["Top", [0, 0, 1], [0, 1, 0]],
  ["Front", [0, -1, 0], [0, 0, 1]],
  ["Right", [1, 0, 0], [0, 0, 1]],
  ["Bottom", [0, 0, -1], [0, -1, 0]],
  ["Back", [0, 1, 0], [0, 0, 1]],
  ["Left", [-1, 0, 0], [0, 0, 1]],
];
const SYMBOLS: [SymbolKind, string][] = [
  ["tag", "Tags"],
  ["requirement", "Requirement associations"],
  ["criticality", "Criticality"],
  ["verification-plan", "Verification plans"],
  ["data-reporting", "Data reporting"],
];

function menu(name: string, items: Child[]): HTMLElement {
  const element = html("details", { class: "menu" }, [html("summary", {}, [name]), html("div", {}, items)]);
  addEventListener("pointerdown", (event) => (element.open &&= element.contains(event.target as Node)), true);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !element.open) return;
    event.stopPropagation();
    element.open = false;
    element.querySelector("summary")?.focus();
  });
  return element;
}

function displayMenu(stage: Stage, changed: () => void): HTMLElement {
  const { display } = stage;
  const choice = (label: string, isOn: boolean, set: (isOn: boolean) => unknown): HTMLElement =>
    checkbox(label, isOn, (now) => {
      set(now);
      changed();
    });
  const member = <T>(label: string, hidden: Set<T>, one: T): HTMLElement => choice(label, !hidden.has(one), (isOn) => (isOn ? hidden.delete(one) : hidden.add(one)));
  const hasSupplements = stage.scene.bodies.some((body) => body.isSupplemental);
  return menu("Display", [
    html("h3", {}, ["Identifiers"]),
    ...SYMBOLS.map(([kind, label]) => member(label, display.hiddenSymbols, kind)),
    choice("All instance tags", display.hasAllInstances, (isOn) => {
      display.hasAllInstances = isOn;
      display.instances.clear();
    }),
    choice("UUIDs", display.hasUuids, (isOn) => (display.hasUuids = isOn)),
    html("h3", {}, ["Annotations"]),
    ...[...new Set(stage.annotations.map(groupOf))].sort().map((group) => member(group, display.hiddenGroups, group)),
    choice("Only what is chosen", display.isChosenOnly, (isOn) => (display.isChosenOnly = isOn)),
    hasSupplements ? choice("Supplemental geometry", stage.solid.hasSupplementsShown, (isOn) => stage.solid.showSupplements(isOn)) : null,
  ]);
}

/** The menu, and what puts it back to the view's own section. */
function sectionMenu(stage: Stage): [HTMLElement, () => void] {
  const position = html("input", { type: "range", min: 0, max: 200, value: 100, "aria-label": "Where the section is" });
  let isFlipped = false;
  const apply = (): void => {
    const [index, { box, middle }, { view }] = [axis.selectedIndex - 1, stage.solid, stage];
    if (index < 0) return stage.section(view?.section ?? [], view?.cutsIntersection ?? false, view?.name ?? "");
    const [low, high] = [box.min.getComponent(index), box.max.getComponent(index)];
    const unit = (step: number): Point => new Vector3().setComponent((index + step) % 3, 1).toArray();
    const origin = middle.clone().setComponent(index, low + ((high - low) * position.valueAsNumber) / 200).toArray();
    // It is the side towards the reader that goes.
    const isForward = stage.camera.axis(0, 0, 1).getComponent(index) >= 0 !== isFlipped;
    const plane: Plane = { origin, right: unit(isForward ? 1 : 2), up: unit(isForward ? 2 : 1) };
    stage.section([plane], false, `Section across ${"XYZ".charAt(index)}`);
  };
  const axis = select("Section", ["As the view has it", "Across X", "Across Y", "Across Z"], apply);
  position.addEventListener("input", apply);
  const flip = checkbox("Keep the other side", false, (isOn) => {
    isFlipped = isOn;
    apply();
  });
  return [menu("Section", [axis, position, flip]), (): void => void (axis.selectedIndex = 0)];
}

/** All that a toolbar's lists are made from. */
export function offers(stage: Stage): string {
  return JSON.stringify([stage.scene.views.map((view) => view.name), [...new Set(stage.annotations.map(groupOf))].sort()]);
}

export function toolbar(stage: Stage, changed: () => void): HTMLElement {
  const saved = select("Saved view", ["Everything", ...stage.scene.views.map((view) => view.name)], (index) => stage.showView(stage.scene.views[index - 1] ?? null));
  const [section, resetSection] = sectionMenu(stage);
  stage.onViewChange = (): void => {
    saved.selectedIndex = stage.view ? stage.scene.views.indexOf(stage.view) + 1 : 0;
    resetSection();
  };
  stage.onViewChange();
  const directions = DIRECTIONS.map(([name, from, up]) => button(name, () => stage.lookFrom(vector(from), vector(up))));
  const measure = button("Measure", () => {
    stage.display.isMeasuring = !stage.display.isMeasuring;
    measure.setAttribute("aria-pressed", String(stage.display.isMeasuring));
  }, { "aria-pressed": String(stage.display.isMeasuring), title: "Choose two faces for their distance or angle. Shift and a click does the same." });
  return html("div", { class: "toolbar", role: "toolbar", "aria-label": "View" }, [
    saved,
    html("span", { class: "joined" }, directions),
    button("Fit", () => stage.fit()),
    html("span", { class: "spring" }),
    measure,
    section,
    displayMenu(stage, changed),
    button("Save PNG", () => void savePicture(stage)),
  ]);
}
