// Creates elements. Text only ever becomes text nodes, so nothing in a user's file can become
// markup.

export type ElementAttributes = Record<string, string | number | boolean | null>;
export type ElementChild = Node | string | null;

function addAttributesAndChildren<Target extends Element>(
  element: Target,
  attributes: ElementAttributes,
  children: ElementChild[],
): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== null && value !== false)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) {
    if (child !== null) element.append(child);
  }
  return element;
}

export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: ElementAttributes = {},
  children: ElementChild[] = [],
): HTMLElementTagNameMap[Name] {
  return addAttributesAndChildren(document.createElement(name), attributes, children);
}

export function svg<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: ElementAttributes = {},
  children: ElementChild[] = [],
): SVGElementTagNameMap[Name] {
  return addAttributesAndChildren(
    document.createElementNS("http://www.w3.org/2000/svg", name),
    attributes,
    children,
  );
}

/** The text of one of the data elements that `src/document.rs` of the viewer crate writes. */
export function embeddedText(id: string): string {
  return document.getElementById(id)?.textContent ?? "";
}

export function downloadUrl(url: string, fileName: string): void {
  html("a", { href: url, download: fileName }).click();
}

export function isFileDrag(event: DragEvent): boolean {
  return !!event.dataTransfer?.types.includes("Files");
}
