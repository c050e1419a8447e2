// The small elements that the page's panels and toolbar are made of.

import { type ElementChild, type ElementAttributes, html } from "../shared/dom";
import { splitIntoRuns, symbolClassFor } from "../shared/lettering";
import { moveBetweenTabs } from "../shared/tabKeys";

export type TermAndValue = [term: string, value: ElementChild];

export function button(
  label: ElementChild,
  onClick: (event: MouseEvent) => void,
  attributes: ElementAttributes = {},
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, [label]);
  element.addEventListener("click", onClick);
  return element;
}

export function checkbox(
  label: string,
  isChecked: boolean,
  onChange: (isChecked: boolean) => void,
): HTMLLabelElement {
  const input = html("input", { type: "checkbox", checked: isChecked });
  input.addEventListener("change", () => onChange(input.checked));
  return html("label", { class: "checkbox" }, [input, label]);
}

export function dropdown(
  label: string,
  options: string[],
  onChange: (index: number) => void,
): HTMLSelectElement {
  const element = html(
    "select",
    { "aria-label": label },
    options.map((option) => html("option", {}, [option])),
  );
  element.addEventListener("change", () => onChange(element.selectedIndex));
  return element;
}

export function definitionList(definitions: TermAndValue[]): HTMLElement {
  return html(
    "dl",
    {},
    definitions.flatMap(([term, value]) => [html("dt", {}, [term]), html("dd", {}, [value])]),
  );
}

export function hintParagraph(text: string): HTMLElement {
  return html("p", { class: "hint" }, [text]);
}

/**
 * Running text with tolerancing symbols. Each symbol keeps its character, for copying and for
 * screen readers.
 */
export function textWithSymbols(text: string): HTMLElement {
  const runs = splitIntoRuns(text).map((run) =>
    run.glyph
      ? html("span", { class: `symbol ${symbolClassFor(run.glyph)}` }, [run.text])
      : run.text,
  );
  return html("span", { class: "prose" }, runs);
}

/** A button that opens a box of controls. A click outside it or Escape closes it. */
export function menu(label: string, items: ElementChild[]): HTMLElement {
  const element = html("details", { class: "menu" }, [
    html("summary", {}, [label]),
    html("div", {}, items),
  ]);
  addEventListener(
    "pointerdown",
    (event) => {
      if (!element.contains(event.target as Node)) element.open = false;
    },
    { capture: true },
  );
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !element.open) return;
    event.stopPropagation();
    element.open = false;
    element.querySelector("summary")?.focus();
  });
  return element;
}

/** A row of tabs. It shows the panel of the open tab, and hides the others. */
export function tabBar(tabs: { label: string; panel: HTMLElement }[]): {
  element: HTMLElement;
  open: (panel: HTMLElement) => void;
} {
  const buttons = tabs.map(({ label, panel }) => button(label, () => open(panel), { role: "tab" }));
  function open(openPanel: HTMLElement): void {
    for (const [index, { panel }] of tabs.entries()) {
      panel.hidden = panel !== openPanel;
      buttons[index]?.setAttribute("aria-selected", String(panel === openPanel));
    }
  }
  const element = html("div", { class: "tabs", role: "tablist" }, buttons);
  element.addEventListener("keydown", moveBetweenTabs);
  return { element, open };
}
