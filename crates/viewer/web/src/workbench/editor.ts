// The bill on its 3D page, with the edits that can be made to what is selected there.

import { button, html } from "../dom";
import type { Selection } from "../hosting";
import { call } from "./api";
import { augmentPanel } from "./augment";
import type { Taker } from "./dropping";
import { type Paged, PageFrame } from "./frames";
import { importPanel, releasePanel, retirePanel } from "./lifecycle";
import { addPanel, attachPanel, unreadPanel } from "./notes";
import type { Desk, Panel } from "./panel";
import { linkTo, type Session, type Tab } from "./session";
import { attempt, mayDiscard } from "./status";
import { action, fill } from "./widgets";

export class BillTab implements Tab, Desk {
  selection: Selection = { rows: [] };
  readonly frame = new PageFrame("The part and its bill", {
    selected: (selection): void => this.select(selection),
    placed: (place): void => void attempt(() => this.session.edit({ kind: "place", ...place }, "its place is kept")),
  });
  private readonly actions = html("div", { class: "toolbar", role: "toolbar", "aria-label": "Edits" });
  private readonly side = html("div", { class: "side", hidden: true, tabindex: -1 });
  readonly element = html("section", { class: "tab" }, [this.actions, html("div", { class: "split" }, [this.side, this.frame.element])]);
  private panel?: Panel;
  private showing = "";
  private colouring?: object;

  constructor(readonly session: Session) {}

  get isHeld(): boolean {
    return !!this.panel?.isHeld?.();
  }

  get taker(): Taker | undefined {
    return this.panel?.taker;
  }

  async show(): Promise<void> {
    const { ledger, part, colouring } = this.session;
    const wanted = JSON.stringify([part.version, colouring]);
    this.offer();
    // Results may have been added since, so colours are always asked for anew.
    if (wanted === this.showing && !Object.keys(colouring).length) return;
    await this.frame.show((shown) => call<Paged>("page", { ledger, shown, ...colouring }, "Drawing the part"));
    this.showing = wanted;
    // Colours show only while nothing is chosen.
    if (colouring !== this.colouring) this.frame.page?.chooseTag("");
    this.colouring = colouring;
    this.offer();
    this.panel?.changed?.();
  }

  open(make?: (desk: Desk) => Panel): void {
    this.frame.page?.pickFaces();
    this.panel = make?.(this);
    this.side.hidden = !this.panel;
    fill(this.side, this.panel ? [html("h2", {}, [this.panel.title, button("×", () => this.open(), { class: "close", "aria-label": "Close the panel" })]), this.panel.element] : []);
    (this.side.querySelector<HTMLElement>("textarea, input[type=text]") ?? this.side).focus();
  }

  openRelease(): void {
    this.replace(releasePanel);
  }

  private replace(make: (desk: Desk) => Panel): void {
    if (!this.isHeld || mayDiscard()) this.open(make);
  }

  private select(selection: Selection): void {
    this.selection = selection;
    this.offer();
    this.panel?.selected?.();
  }

  private offer(): void {
    const [{ part, colouring }, { rows }] = [this.session, this.selection];
    const [only] = rows.length === 1 ? rows : [];
    const foreign = part.components.find(({ key }) => rows.some((row) => row.part === key));
    const isOwn = rows.length > 0 && !foreign;
    const opener = (label: string, make: (desk: Desk) => Panel, title: string, isOn = true): HTMLElement => button(label, () => this.replace(make), { disabled: !isOn, title });
    const places = this.frame.page?.contents.places.filter(({ uuid }) => uuid === only?.uuid) ?? [];
    const putBack = async (): Promise<void> => {
      for (const { uuid, annotation_id } of places) await this.session.edit({ kind: "place", uuid, annotation_id, label: [0, 0] }, "it is back in its place");
    };
    const uncolour = (): Promise<void> => {
      this.session.colouring = {};
      return this.show();
    };
    const isRetired = isOwn && rows.every((row) => row.isRetired);
    fill(this.actions, [
      opener("Criticality and plan…", augmentPanel, "For the chosen row, or all that are ticked"),
      opener("Add a requirement…", addPanel, "A note, dimension or frame that the model does not state"),
      opener("Attach to faces…", attachPanel, "For one row that was added", isOwn && !!only?.isAdded && !only.isRetired),
      opener(isRetired ? "Restore…" : "Retire…", retirePanel, "For the chosen row, or all that are ticked", isOwn),
      part.annotations.length ? button(`Not read: ${part.unread} left…`, () => this.replace(unreadPanel), { class: part.unread ? "doubts" : null }) : null,
      opener("Import…", importPanel, "A balloon list, an edited bill, or a list of product requirements"),
      places.length ? action("Put its tag back", putBack) : null,
      Object.keys(colouring).length ? action("Remove the colours", uncolour) : null,
      html("span", { class: "spring" }),
      foreign ? html("a", { href: linkTo(foreign.ledger) }, [`Open part ${foreign.key} to edit its rows`]) : html("span", { class: "quiet" }, [part.components.length ? "Each part’s rows and tags are edited on its own page." : "Tick rows to edit many at once. Drag a tag to move it."]),
    ]);
  }
}
