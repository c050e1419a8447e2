// The controls that the workbench's forms and lists are made of.

import { button, type Child, html } from "../dom";
import { attempt } from "./status";

/** A table shows this many rows more at a time. */
const PAGE = 200;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function moment(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

export function fill(element: HTMLElement, children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== null));
}

export function hint(text: Child): HTMLElement {
  return html("p", { class: "quiet" }, [text]);
}

export function line(children: Child[]): HTMLElement {
  return html("div", { class: "line" }, children);
}

export function badge(text: string, kind = text): HTMLElement {
  return html("span", { class: `badge ${kind}` }, [text]);
}

/** A button that is off while its work is under way. */
export function action(label: string, work: () => Promise<unknown>, attributes: Parameters<typeof button>[2] = {}): HTMLButtonElement {
  const element = button(label, (event) => {
    // The second click of a double click may come after the work is done.
    if (element.ariaBusy || event.detail > 1) return;
    element.ariaBusy = "true";
    void attempt(work).then(() => (element.ariaBusy = null));
  }, attributes);
  return element;
}

/** Enter in one of its fields presses `submit`. */
export function form(children: Child[], submit: HTMLElement, others: Child[] = []): HTMLElement {
  submit.classList.add("main");
  const element = html("div", { class: "form" }, [...children, line([submit, ...others])]);
  element.addEventListener("keydown", (event) => event.key === "Enter" && (event.target as HTMLElement).matches("input") && submit.click());
  return element;
}

export interface Field<T> {
  element: HTMLElement;
  control: HTMLElement;
  value: () => T;
}

function labelled<T>(label: string, control: HTMLElement, value: () => T): Field<T> {
  control.ariaLabel = label;
  return { element: html("label", { class: "field" }, [html("span", {}, [label]), control]), control, value };
}

/** Its value is `null` while it is empty. */
export function text(label: string, given?: string | null, placeholder: string | null = null): Field<string | null> & { control: HTMLInputElement } {
  const control = html("input", { type: "text", value: given ?? null, placeholder, autocomplete: "off" });
  return { ...labelled(label, control, () => control.value.trim() || null), control };
}

export function whole(label: string, given: number | string | null = null, least = 1): Field<number | null> {
  const control = html("input", { type: "number", min: least, step: 1, value: given });
  return labelled(label, control, () => {
    if (!control.validity.valid) throw new Error(`“${label}” must be a whole number, ${least} or more`);
    return control.value ? control.valueAsNumber : null;
  });
}

export function choice<T>(label: string, options: [value: T, name: string][], given?: T): Field<T> & { control: HTMLSelectElement } {
  const control = html("select", {}, options.map(([value, name]) => html("option", { selected: value === given }, [name])));
  return { ...labelled(label, control, () => options[control.selectedIndex]?.[0] as T), control };
}

export function tick(label: string, isOn = false): Field<boolean> {
  const control = html("input", { type: "checkbox", checked: isOn });
  return { element: html("label", { class: "choice" }, [control, label]), control, value: () => control.checked };
}

export function elements(...fields: { element: HTMLElement }[]): HTMLElement[] {
  return fields.map(({ element }) => element);
}

export function lengthUnit(usual: string): Field<string | null> {
  return choice("Unit", [[null, usual], ["mm", "millimetres"], ["in", "inches"]]);
}

export function table<T>(headings: string[], rows: T[], cells: (row: T) => Child[], name: string): HTMLElement {
  const body = html("tbody");
  const more = button(null, () => extend());
  const extend = (): void => {
    const start = body.childElementCount;
    body.append(...rows.slice(start, start + PAGE).map((row) => html("tr", {}, cells(row).map((cell) => html("td", {}, [cell])))));
    Object.assign(more, { hidden: body.childElementCount >= rows.length, textContent: `Show more of ${rows.length - body.childElementCount}` });
  };
  extend();
  return html("div", {}, [html("table", { "aria-label": name }, [html("thead", {}, [html("tr", {}, headings.map((heading) => html("th", {}, [heading])))]), body]), more]);
}

export function fileButton(label: string, take: (files: File[]) => Promise<unknown>, isMultiple = true): HTMLElement {
  const input = html("input", { type: "file", multiple: isMultiple, hidden: true, "aria-label": label });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length) void attempt(() => take(files));
  });
  return html("span", {}, [button(label, () => input.click()), input]);
}

/** Files may be dropped anywhere on the window. This only shows that, and has the button. */
export function dropZone(heading: string, words: string, take: (files: File[]) => Promise<unknown>): HTMLElement {
  return html("div", { class: "drop" }, [html("b", {}, [heading]), hint(words), fileButton("Choose files", take)]);
}
