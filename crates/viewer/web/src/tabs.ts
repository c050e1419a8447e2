// A row of tabs, of which one is open.

import { button, html } from "./dom";

export function tabs(names: string[], opened: (index: number) => void): { bar: HTMLElement; open: (index: number) => void; mark: (index: number) => void } {
  const buttons = names.map((name, index) => button(name, () => open(index), { role: "tab" }));
  const mark = (chosen: number): void => buttons.forEach((one, index) => one.setAttribute("aria-selected", String(index === chosen)));
  const open = (chosen: number): void => {
    mark(chosen);
    opened(chosen);
  };
  const bar = html("div", { class: "tabs", role: "tablist" }, buttons);
  bar.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const next = step && buttons.at((buttons.findIndex((one) => one === event.target) + step) % buttons.length);
    if (!next) return;
    next.focus();
    next.click();
  });
  return { bar, open, mark };
}
