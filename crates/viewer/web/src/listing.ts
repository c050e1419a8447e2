// A list of any length. Of a long one, only the rows in sight have elements.

import { html } from "./dom";

/** Up to this many rows all have elements, so that each may be as tall as it needs. */
const MAX_WHOLE = 300;
/** The same as the style sheet's `.windowed li`. */
const ROW_HEIGHT = 30;
const MARGIN_ROWS = 2;

export class Listing<T> {
  readonly element = html("ol", { class: "rows" });
  private readonly spacer = html("li", { class: "spacer", "aria-hidden": "true" });
  private readonly items = new Map<T, HTMLElement>();
  private rows: T[] = [];
  private isWindowed = false;
  private height = 0;

  /** `mark` brings an element up to date with what is chosen. */
  constructor(private readonly make: (row: T) => HTMLElement, private readonly mark: (row: T, item: HTMLElement) => void) {
    this.element.addEventListener("scroll", () => this.isWindowed && this.lay(this.element.scrollTop));
    new ResizeObserver(() => {
      this.height = this.element.clientHeight;
      if (this.isWindowed) this.lay(this.element.scrollTop);
    }).observe(this.element);
  }

  /** `total` is how many rows it may be asked to show. */
  show(rows: T[], total: number, ifEmpty: string): void {
    const top = Math.max(0, Math.min(this.element.scrollTop, rows.length * ROW_HEIGHT - this.height));
    [this.rows, this.isWindowed] = [rows, total > MAX_WHOLE && rows.length > 0];
    this.items.clear();
    this.element.classList.toggle("windowed", this.isWindowed);
    this.spacer.style.height = `${rows.length * ROW_HEIGHT}px`;
    this.element.replaceChildren(...(this.isWindowed ? [this.spacer] : rows.length ? [] : [html("li", { class: "hint" }, [ifEmpty])]));
    this.lay(top);
  }

  refresh(): void {
    for (const [row, item] of this.items) this.mark(row, item);
  }

  ownerOf(node: Node): T | undefined {
    return [...this.items].find(([, item]) => item.contains(node))?.[0];
  }

  reveal(row: T): HTMLElement | undefined {
    const at = this.rows.indexOf(row);
    if (at >= 0 && !this.items.has(row)) {
      this.element.scrollTop = at * ROW_HEIGHT - this.height / 2;
      this.lay(this.element.scrollTop);
    }
    this.items.get(row)?.scrollIntoView({ block: "nearest" });
    return this.items.get(row);
  }

  private lay(top: number): void {
    const first = this.isWindowed ? Math.max(Math.floor(top / ROW_HEIGHT) - MARGIN_ROWS, 0) : 0;
    const wanted = this.rows.slice(first, this.isWindowed ? Math.ceil((top + this.height) / ROW_HEIGHT) + MARGIN_ROWS : undefined);
    for (const [row, item] of this.items) if (!wanted.includes(row) && this.items.delete(row)) item.remove();
    // Those that stay are not moved, or the one with the focus would lose it.
    let next = [...this.element.children].find((child) => child !== this.spacer && this.items.size > 0) ?? null;
    for (const [at, row] of wanted.entries()) {
      const known = this.items.get(row);
      if (known) {
        next = known.nextElementSibling;
        continue;
      }
      const item = this.make(row);
      if (this.isWindowed) {
        item.style.top = `${(first + at) * ROW_HEIGHT}px`;
        Object.assign(item, { ariaPosInSet: String(first + at + 1), ariaSetSize: String(this.rows.length) });
      }
      this.mark(row, item);
      this.items.set(row, this.element.insertBefore(item, next));
    }
  }
}
