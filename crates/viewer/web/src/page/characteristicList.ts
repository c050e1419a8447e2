// The list of characteristics, with its search box and its filter.

import { html } from "../shared/dom";
import type { Row, SymbolKind } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import type { Highlights } from "./highlights";
import { canCorrect, type CorrectionHandler, openRowEditor } from "./rowEditor";
import type { Selection } from "./selection";
import { gradeBadge, worstGrade } from "./shading";
import { VirtualList } from "./virtualList";
import { button, dropdown, textWithSymbols } from "./widgets";

interface RowFilter {
  label: string;
  matches: (row: Row) => boolean;
}

function symbolTexts(row: Row, kind: SymbolKind): string[] {
  return row.symbols.filter(([symbolKind]) => symbolKind === kind).map(([, text]) => text);
}

function hasSymbol(row: Row, kind: SymbolKind): boolean {
  return row.symbols.some(([symbolKind]) => symbolKind === kind);
}

function hasRevisionChange(row: Row): boolean {
  return row.outcome !== null && row.outcome !== "unchanged";
}

function availableFilters(): RowFilter[] {
  const groups = [...new Set(pageContents.rows.map((row) => row.group))].sort();
  const parts = [...new Set(pageContents.rows.flatMap((row) => row.part ?? []))];
  const optionalFilters: RowFilter[] = [
    ...groups.map((group): RowFilter => ({ label: group, matches: (row) => row.group === group })),
    ...parts.map((part): RowFilter => ({
      label: `Part ${part}`,
      matches: (row) => row.part === part,
    })),
    { label: "With a criticality", matches: (row) => hasSymbol(row, "criticality") },
    { label: "With a verification plan", matches: (row) => hasSymbol(row, "verification-plan") },
    {
      label: "Without a verification plan",
      matches: (row) => !row.isRetired && !hasSymbol(row, "verification-plan"),
    },
    { label: "Changed or added", matches: hasRevisionChange },
    { label: "Corrected", matches: (row) => row.isCorrected },
    { label: "Retired", matches: (row) => row.isRetired },
  ];
  const filters: RowFilter[] = [{ label: "All", matches: () => true }];
  if (pageContents.shadings.length)
    filters.push({
      label: "Needs attention",
      matches: (row) => (worstGrade(row) ?? "pass") !== "pass",
    });
  return [...filters, ...optionalFilters.filter(({ matches }) => pageContents.rows.some(matches))];
}

/** Ignores case, and treats Ø as ⌀ because a keyboard has Ø but not ⌀. */
function normalizeForSearch(text: string): string {
  return text.toLowerCase().replace(/[ø∅]/g, "⌀");
}

function searchableText(row: Row): string {
  const attributeValues = row.attributes.map(([, value]) => value);
  const instanceTexts = row.instances.flatMap(({ tag, features }) => [tag, features]);
  return normalizeForSearch(
    [row.name, row.requirement, ...attributeValues, ...row.aliases, ...instanceTexts].join(" "),
  );
}

function emptyMessage(): string {
  if (pageContents.rows.length) return "No characteristics match.";
  if (pageContents.unread.length)
    return "None of this part’s annotations could be read, so it has no tags. See “Notes and data” for the reasons.";
  return "This part has no characteristics.";
}

function statusBadge(row: Row): HTMLElement | null {
  if (hasRevisionChange(row)) return html("span", { class: `badge ${row.outcome}` }, [row.outcome]);
  return row.isRetired ? html("span", { class: "badge retired" }, ["retired"]) : null;
}

export class CharacteristicList {
  readonly element: HTMLElement;
  private readonly list = new VirtualList<Row>(
    (row) => this.createRow(row),
    (row, element) => this.updateRow(row, element),
  );
  private readonly countLine = html("p", { class: "count", role: "status" });
  private readonly searchBox = html("input", {
    type: "search",
    placeholder: "Search tags, values, features",
    "aria-label": "Search the characteristics",
  });
  private readonly filterDropdown = dropdown("Filter the characteristics", [], () =>
    this.handleFilterChange(),
  );
  private readonly checkAllBox = html("input", {
    type: "checkbox",
    "aria-label": "Select all listed characteristics",
  });
  private filters: RowFilter[] = [];
  /** The text to search in, for each of `pageContents.rows`. */
  private searchableTexts: string[] = [];
  private listedRows: Row[] = [];
  private highlights?: Highlights;
  /** The one row that the Tab key reaches. The arrow keys reach the other rows. */
  private tabStopRow?: Row;
  /**
   * UUIDs stay valid after an edit, unlike the rows themselves. Only listed rows can be checked.
   */
  private checkedUuids = new Set<string>();
  /** The start of the range that a Shift-click checks. */
  private lastCheckedRow?: Row;

  /** With `onCheckedChange`, each row has a checkbox. With `onCorrect`, it can be edited. */
  constructor(
    private readonly onSelect: (selection: Selection) => void,
    private readonly onCheckedChange?: () => void,
    private readonly onCorrect?: CorrectionHandler,
  ) {
    this.searchBox.addEventListener("input", () => this.handleFilterChange());
    this.searchBox.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === "ArrowDown")
        this.moveFocusTo(this.listedRows[0], event);
    });
    this.list.element.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const row = this.list.itemContaining(event.target as Node);
      if (event.key === "F2" && row) this.editRow(row);
      if (step && row)
        this.moveFocusTo(this.listedRows[this.listedRows.indexOf(row) + step], event);
    });
    this.checkAllBox.addEventListener("change", () =>
      this.setChecked(this.listedRows, this.checkAllBox.checked),
    );
    const searchBar = html("div", { class: "search-bar" }, [
      onCheckedChange ? this.checkAllBox : null,
      this.searchBox,
      this.filterDropdown,
    ]);
    this.element = html("section", { class: "characteristics" }, [
      searchBar,
      this.list.element,
      this.countLine,
    ]);
  }

  get checkedRows(): Row[] {
    return this.checkedUuids.size
      ? this.listedRows.filter((row) => this.checkedUuids.has(row.uuid))
      : [];
  }

  /** Rebuilds the list after `pageContents` has changed, and keeps the search and the filter. */
  reloadContents(): void {
    const activeLabel = this.filterDropdown.value;
    this.filters = availableFilters();
    this.searchableTexts = pageContents.rows.map(searchableText);
    this.filterDropdown.replaceChildren(
      ...this.filters.map(({ label }) =>
        html("option", { selected: label === activeLabel }, [label]),
      ),
    );
    this.applyFilters();
  }

  showHighlights(highlights: Highlights): void {
    const selectedRow = [...highlights.byRow].find(
      ([, highlight]) => highlight === "selected",
    )?.[0];
    const isNewSelection = selectedRow?.uuid !== this.tabStopRow?.uuid;
    this.highlights = highlights;
    this.tabStopRow =
      selectedRow && this.listedRows.includes(selectedRow) ? selectedRow : this.listedRows[0];
    if (selectedRow && isNewSelection) this.list.scrollTo(selectedRow);
    this.list.updateRows();
  }

  /** The search and the filter are cleared if they would hide one of the rows. */
  checkOnly(uuids: string[]): void {
    const listedUuids = new Set(this.listedRows.map((row) => row.uuid));
    if (uuids.some((uuid) => !listedUuids.has(uuid))) {
      this.searchBox.value = "";
      this.filterDropdown.selectedIndex = 0;
      this.applyFilters();
    }
    this.checkedUuids = new Set(uuids);
    this.setChecked([], true);
  }

  editRow(row: Row): void {
    if (!this.onCorrect || !canCorrect(row)) return;
    const listItem = this.list.scrollTo(row);
    if (listItem) openRowEditor(row, listItem, this.onCorrect);
  }

  applyFilters(): void {
    const searchWords = normalizeForSearch(this.searchBox.value).split(/\s+/).filter(Boolean);
    const filter = this.filters[this.filterDropdown.selectedIndex];
    this.listedRows = pageContents.rows.filter(
      (row, index) =>
        searchWords.every((word) => this.searchableTexts[index]?.includes(word)) &&
        filter?.matches(row),
    );
    this.tabStopRow =
      this.listedRows.find((row) => row.uuid === this.tabStopRow?.uuid) ?? this.listedRows[0];
    this.checkedUuids = new Set(this.checkedRows.map((row) => row.uuid));
    this.list.setItems(this.listedRows, pageContents.rows.length, emptyMessage());
    this.updateCounts();
  }

  private handleFilterChange(): void {
    const checkedCountBefore = this.checkedUuids.size;
    this.list.element.scrollTop = 0;
    this.applyFilters();
    if (this.checkedUuids.size !== checkedCountBefore) this.onCheckedChange?.();
  }

  private moveFocusTo(row: Row | undefined, event: KeyboardEvent): void {
    if (!row) return;
    event.preventDefault();
    this.list.scrollTo(row)?.querySelector("button")?.focus();
    this.onSelect({ kind: "row", row });
  }

  private setChecked(rows: Row[], isChecked: boolean): void {
    for (const { uuid } of rows) {
      if (isChecked) this.checkedUuids.add(uuid);
      else this.checkedUuids.delete(uuid);
    }
    this.list.updateRows();
    this.updateCounts();
    this.onCheckedChange?.();
  }

  private updateCounts(): void {
    const checkedCount = this.checkedUuids.size;
    const listedCount = this.listedRows.length;
    const checkedNote = checkedCount ? `, ${checkedCount} selected` : "";
    this.countLine.textContent = `${listedCount} of ${pageContents.rows.length} characteristics${checkedNote}`;
    this.checkAllBox.checked = checkedCount > 0 && checkedCount === listedCount;
    this.checkAllBox.indeterminate = checkedCount > 0 && checkedCount < listedCount;
  }

  private updateRow(row: Row, element: HTMLElement): void {
    const rowButton = element.querySelector("button");
    const rowCheckbox = element.querySelector("input");
    const tabIndex = row === this.tabStopRow ? 0 : -1;
    if (rowButton) {
      rowButton.setAttribute(
        "aria-current",
        String(this.highlights?.byRow.get(row) === "selected"),
      );
      rowButton.tabIndex = tabIndex;
    }
    if (rowCheckbox) {
      rowCheckbox.checked = this.checkedUuids.has(row.uuid);
      rowCheckbox.tabIndex = tabIndex;
    }
  }

  private createCheckbox(row: Row): HTMLElement {
    const rowCheckbox = html("input", { type: "checkbox", "aria-label": `Select ${row.name}` });
    rowCheckbox.addEventListener("click", (event) => {
      const index = this.listedRows.indexOf(row);
      const lastIndex =
        event.shiftKey && this.lastCheckedRow ? this.listedRows.indexOf(this.lastCheckedRow) : -1;
      const otherEnd = lastIndex >= 0 ? lastIndex : index;
      this.lastCheckedRow = row;
      this.setChecked(
        this.listedRows.slice(Math.min(index, otherEnd), Math.max(index, otherEnd) + 1),
        rowCheckbox.checked,
      );
    });
    return rowCheckbox;
  }

  private createRow(row: Row): HTMLElement {
    const isEditable = !!this.onCheckedChange;
    const plans = isEditable ? symbolTexts(row, "verification-plan") : [];
    const badges = html("span", {}, [
      ...symbolTexts(row, "criticality").map((text) =>
        html("span", { class: "badge critical" }, [text]),
      ),
      plans.length
        ? html("span", { class: "badge plan", title: plans.join("\n") }, [plans.join(" ")])
        : null,
      row.isCorrected ? html("span", { class: "badge" }, ["corrected"]) : null,
      statusBadge(row),
      gradeBadge(worstGrade(row)),
    ]);
    const rowButton = button(null, () => this.onSelect({ kind: "row", row }), {
      "data-tag": row.name,
      class: row.isRetired ? "retired" : null,
      title: row.requirement,
    });
    rowButton.addEventListener("dblclick", () => this.editRow(row));
    rowButton.append(html("b", {}, [row.name]), textWithSymbols(row.requirement), badges);
    return html("li", {}, [isEditable ? this.createCheckbox(row) : null, rowButton]);
  }
}
