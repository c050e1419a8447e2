// Making elements. Text only ever becomes text nodes, so nothing in a file can become markup.

type Attributes = Record<string, string | number | boolean | null>;
export type Child = Node | string | null;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child !== null) element.append(child);
  return element;
}

/** The data that the document carries under this id. */
export function embedded(id: string): string {
  return document.getElementById(id)?.textContent ?? "";
}

export function html<K extends keyof HTMLElementTagNameMap>(name: K, attributes: Attributes = {}, children: Child[] = []): HTMLElementTagNameMap[K] {
  return fill(document.createElement(name), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(name: K, attributes: Attributes = {}, children: Child[] = []): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

export function button(label: Child, action: (event: MouseEvent) => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, [label]);
  element.addEventListener("click", action);
  return element;
}

export function checkbox(label: string, isOn: boolean, change: (isOn: boolean) => void): HTMLLabelElement {
  const input = html("input", { type: "checkbox", checked: isOn });
  input.addEventListener("change", () => change(input.checked));
  return html("label", { class: "choice" }, [input, label]);
}

export function select(label: string, options: string[], change: (index: number) => void): HTMLSelectElement {
  const element = html("select", { "aria-label": label }, options.map((option) => html("option", {}, [option])));
  element.addEventListener("change", () => change(element.selectedIndex));
  return element;
}

export function definitions(facts: [string, Child][]): HTMLElement {
  return html("dl", {}, facts.flatMap(([label, value]) => [html("dt", {}, [label]), html("dd", {}, [value])]));
}

/** Follows the pointer from a press until it is let go. `end` is told whether that was only a click. */
export function track(press: PointerEvent, move: (dx: number, dy: number) => void, end: (isClick: boolean) => void): void {
  const stop = new AbortController();
  let [x, y, isClick] = [press.clientX, press.clientY, true];
  const follow = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId || (isClick && Math.hypot(event.clientX - x, event.clientY - y) < 4)) return;
    move(event.clientX - x, event.clientY - y);
    [x, y, isClick] = [event.clientX, event.clientY, false];
  };
  const finish = (event: PointerEvent): void => {
    stop.abort();
    end(isClick && event.type === "pointerup");
  };
  addEventListener("pointermove", follow, stop);
  addEventListener("pointerup", finish, stop);
  addEventListener("pointercancel", finish, stop);
}
