// The bill of characteristics, with its search and filter.

import type { Choice, Lighting } from "./choice";
import { contents, type Row } from "./data";
import { button, html, select } from "./dom";
import { prose } from "./lettering";
import { Listing } from "./listing";
import { badge, worstOf } from "./shading";

function filters(): [string, (row: Row) => boolean][] {
  const has = (kind: string) => (row: Row): boolean => row.symbols.some(([own]) => own === kind);
  const groups = [...new Set(contents.rows.map((row) => row.group))].sort();
  const parts = [...new Set(contents.rows.flatMap((row) => row.part ?? []))];
  const all: [string, (row: Row) => boolean][] = [
    ...groups.map((group): [string, (row: Row) => boolean] => [group, (row): boolean => row.group === group]),
    ...parts.map((part): [string, (row: Row) => boolean] => [`Part ${part}`, (row): boolean => row.part === part]),
    ["With a criticality", has("criticality")],
    ["With a verification plan", has("verification-plan")],
    ["With no verification plan", (row): boolean => !row.isRetired && !has("verification-plan")(row)],
    ["Changed or added", (row): boolean => row.outcome !== null && row.outcome !== "unchanged"],
    ["Retired", (row): boolean => row.isRetired],
  ];
  const graded: typeof all = contents.shadings.length ? [["Needing a look", (row): boolean => (worstOf(row) ?? "pass") !== "pass"]] : [];
  return [["All", (): boolean => true], ...graded, ...all.filter(([, holds]) => contents.rows.some(holds))];
}

/** A keyboard has no ⌀, but it has Ø. */
function folded(text: string): string {
  return text.toLowerCase().replace(/[ø∅]/g, "⌀");
}

function words(row: Row): string {
  const ofInstances = row.instances.flatMap(({ tag, features }) => [tag, features]);
  return folded([row.name, row.requirement, ...row.attributes.map(([, value]) => value), ...row.aliases, ...ofInstances].join(" "));
}

function whyEmpty(): string {
  if (contents.rows.length) return "No characteristic matches.";
  return contents.unread.length ? "No annotation of this model could be read, so none has a tag. “Notes and data” says why." : "This model has no characteristics.";
}

export class Bill {
  readonly element: HTMLElement;
  private readonly list = new Listing<Row>((row) => this.item(row), (row, item) => this.mark(row, item));
  private readonly count = html("p", { class: "count", role: "status" });
  private readonly search = html("input", { type: "search", placeholder: "Search tags, values, features", "aria-label": "Search the bill" });
  private readonly filter = select("Filter the bill", [], () => this.narrow());
  private readonly all = html("input", { type: "checkbox", "aria-label": "Tick all that are listed" });
  private filters = filters();
  private words: string[] = [];
  private shown: Row[] = [];
  private lit?: Lighting;
  /** The row that takes the Tab key. The arrow keys do the rest. */
  private entry?: Row;
  /** By UUID, so that they outlast an edit. Only what is listed is ticked. */
  private ticks = new Set<string>();
  private lastTicked?: Row;

  /** With `ticked`, each row has a box. */
  constructor(private readonly choose: (choice: Choice) => void, private readonly ticked?: () => void) {
    this.search.addEventListener("input", () => this.narrow());
    this.search.addEventListener("keydown", (event) => ["Enter", "ArrowDown"].includes(event.key) && this.step(event, this.shown[0]));
    this.list.element.addEventListener("keydown", (event) => {
      const [step, row] = [{ ArrowDown: 1, ArrowUp: -1 }[event.key], this.list.ownerOf(event.target as Node)];
      if (step && row) this.step(event, this.shown[this.shown.indexOf(row) + step]);
    });
    this.all.addEventListener("change", () => this.tick(this.shown, this.all.checked));
    this.element = html("section", { class: "bill" }, [html("div", { class: "find" }, [ticked ? this.all : null, this.search, this.filter]), this.list.element, this.count]);
  }

  get tickedRows(): Row[] {
    return this.ticks.size ? this.shown.filter((row) => this.ticks.has(row.uuid)) : [];
  }

  /** Takes in the contents as they are now. */
  load(): void {
    const name = this.filter.value;
    [this.filters, this.words] = [filters(), contents.rows.map(words)];
    this.filter.replaceChildren(...this.filters.map(([own]) => html("option", { selected: own === name }, [own])));
    this.fill();
  }

  show(lit: Lighting): void {
    const first = [...lit.rows].find(([, tone]) => tone === "chosen")?.[0];
    const isNew = first?.uuid !== this.entry?.uuid;
    [this.lit, this.entry] = [lit, first && this.shown.includes(first) ? first : this.shown[0]];
    if (first && isNew) this.list.reveal(first);
    this.list.refresh();
  }

  fill(): void {
    const [wanted, holds] = [folded(this.search.value).split(/\s+/).filter(Boolean), this.filters[this.filter.selectedIndex]?.[1]];
    this.shown = contents.rows.filter((row, at) => wanted.every((word) => this.words[at]?.includes(word)) && holds?.(row));
    this.entry = this.shown.find((row) => row.uuid === this.entry?.uuid) ?? this.shown[0];
    this.ticks = new Set(this.tickedRows.map((row) => row.uuid));
    this.list.show(this.shown, contents.rows.length, whyEmpty());
    this.tell();
  }

  private narrow(): void {
    const before = this.ticks.size;
    this.list.element.scrollTop = 0;
    this.fill();
    if (this.ticks.size !== before) this.ticked?.();
  }

  private step(event: KeyboardEvent, row?: Row): void {
    if (!row) return;
    event.preventDefault();
    this.list.reveal(row)?.querySelector("button")?.focus();
    this.choose({ kind: "row", row });
  }

  private tick(rows: Row[], isOn: boolean): void {
    for (const { uuid } of rows) this.ticks[isOn ? "add" : "delete"](uuid);
    this.list.refresh();
    this.tell();
    this.ticked?.();
  }

  private tell(): void {
    const { size } = this.ticks;
    this.count.textContent = `${this.shown.length} of ${contents.rows.length} characteristics${size ? `, ${size} ticked` : ""}`;
    Object.assign(this.all, { checked: size > 0 && size === this.shown.length, indeterminate: size > 0 && size < this.shown.length });
  }

  private mark(row: Row, item: HTMLElement): void {
    const [element, box] = [item.querySelector("button"), item.querySelector("input")];
    element?.setAttribute("aria-current", String(this.lit?.rows.get(row) === "chosen"));
    for (const control of [element, box]) if (control) control.tabIndex = row === this.entry ? 0 : -1;
    if (box) box.checked = this.ticks.has(row.uuid);
  }

  private box(row: Row): HTMLElement {
    const box = html("input", { type: "checkbox", "aria-label": `Tick ${row.name}` });
    box.addEventListener("click", (event) => {
      const ends = [row, (event.shiftKey && this.lastTicked) || row].map((one) => this.shown.indexOf(one)).filter((at) => at >= 0);
      this.lastTicked = row;
      this.tick(this.shown.slice(Math.min(...ends), Math.max(...ends) + 1), box.checked);
    });
    return box;
  }

  private item(row: Row): HTMLElement {
    const state = row.outcome && row.outcome !== "unchanged" ? row.outcome : row.isRetired ? "retired" : null;
    const texts = (kind: string): string[] => row.symbols.filter(([own]) => own === kind).map(([, text]) => text);
    const plans = this.ticked ? texts("verification-plan") : [];
    const element = button(null, () => this.choose({ kind: "row", row }), { "data-tag": row.name, class: row.isRetired ? "retired" : null, title: row.requirement });
    const marks = [
      ...texts("criticality").map((text) => html("span", { class: "badge critical" }, [text])),
      plans.length ? html("span", { class: "badge plan", title: plans.join("\n") }, [plans.join(" ")]) : null,
    ];
    element.append(html("b", {}, [row.name]), prose(row.requirement), html("span", {}, [...marks, state && html("span", { class: `badge ${state}` }, [state]), badge(worstOf(row))]));
    return html("li", {}, [this.ticked ? this.box(row) : null, element]);
  }
}
