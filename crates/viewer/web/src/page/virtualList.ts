// A list of any length. A long list is windowed: only the rows in view have elements.

import { html } from "../shared/dom";

/** Up to this many rows all get elements, so that each can be as tall as it needs. */
const MAX_ROWS_WITHOUT_WINDOWING = 300;
/** It must match `.windowed li` in `page.css`. */
const ROW_HEIGHT_PIXELS = 30;
/** This many rows above and below the visible ones also get elements. */
const OVERSCAN_ROWS = 2;

export class VirtualList<Item> {
  readonly element = html("ol", { class: "rows" });
  /** Gives a windowed list its full height. */
  private readonly spacer = html("li", { class: "spacer", "aria-hidden": "true" });
  private readonly elementByItem = new Map<Item, HTMLElement>();
  private items: Item[] = [];
  private isWindowed = false;
  private visibleHeight = 0;

  /** `updateRow` brings an existing element up to date with the selection. */
  constructor(
    private readonly createRow: (item: Item) => HTMLElement,
    private readonly updateRow: (item: Item, element: HTMLElement) => void,
  ) {
    this.element.addEventListener("scroll", () => {
      if (this.isWindowed) this.renderRows(this.element.scrollTop);
    });
    new ResizeObserver(() => {
      this.visibleHeight = this.element.clientHeight;
      if (this.isWindowed) this.renderRows(this.element.scrollTop);
    }).observe(this.element);
  }

  /** `unfilteredCount` decides on windowing, so that a search does not change the rows' height. */
  setItems(items: Item[], unfilteredCount: number, emptyMessage: string): void {
    const scrollTop = Math.max(
      0,
      Math.min(this.element.scrollTop, items.length * ROW_HEIGHT_PIXELS - this.visibleHeight),
    );
    this.items = items;
    this.isWindowed = unfilteredCount > MAX_ROWS_WITHOUT_WINDOWING && items.length > 0;
    this.elementByItem.clear();
    this.element.classList.toggle("windowed", this.isWindowed);
    this.spacer.style.height = `${items.length * ROW_HEIGHT_PIXELS}px`;
    if (this.isWindowed) this.element.replaceChildren(this.spacer);
    else if (items.length) this.element.replaceChildren();
    else this.element.replaceChildren(html("li", { class: "hint" }, [emptyMessage]));
    this.renderRows(scrollTop);
  }

  updateRows(): void {
    for (const [item, element] of this.elementByItem) this.updateRow(item, element);
  }

  itemContaining(node: Node): Item | undefined {
    for (const [item, element] of this.elementByItem) {
      if (element.contains(node)) return item;
    }
    return undefined;
  }

  /** Returns the item's element, or nothing if the item is not listed. */
  scrollTo(item: Item): HTMLElement | undefined {
    const index = this.items.indexOf(item);
    if (index >= 0 && !this.elementByItem.has(item)) {
      this.element.scrollTop = index * ROW_HEIGHT_PIXELS - this.visibleHeight / 2;
      this.renderRows(this.element.scrollTop);
    }
    const element = this.elementByItem.get(item);
    element?.scrollIntoView({ block: "nearest" });
    return element;
  }

  private renderRows(scrollTop: number): void {
    const start = this.isWindowed
      ? Math.max(Math.floor(scrollTop / ROW_HEIGHT_PIXELS) - OVERSCAN_ROWS, 0)
      : 0;
    const end = this.isWindowed
      ? Math.ceil((scrollTop + this.visibleHeight) / ROW_HEIGHT_PIXELS) + OVERSCAN_ROWS
      : undefined;
    const itemsInView = this.items.slice(start, end);
    for (const [item, element] of this.elementByItem) {
      if (itemsInView.includes(item)) continue;
      this.elementByItem.delete(item);
      element.remove();
    }

    // New rows are inserted around the existing ones, because moving a row would take its focus
    // away.
    let nextElement = this.elementByItem.size
      ? ([...this.element.children].find((child) => child !== this.spacer) ?? null)
      : null;
    for (const [offset, item] of itemsInView.entries()) {
      const existingElement = this.elementByItem.get(item);
      if (existingElement) {
        nextElement = existingElement.nextElementSibling;
        continue;
      }
      const element = this.createRow(item);
      if (this.isWindowed) {
        element.style.top = `${(start + offset) * ROW_HEIGHT_PIXELS}px`;
        element.ariaPosInSet = String(start + offset + 1);
        element.ariaSetSize = String(this.items.length);
      }
      this.updateRow(item, element);
      this.elementByItem.set(item, this.element.insertBefore(element, nextElement));
    }
  }
}
