// One part: its heading, undo and release, and its tabs.

import { button, html } from "../dom";
import { tabs } from "../tabs";
import { takeDrops } from "./dropping";
import { BillTab } from "./editor";
import { standing } from "./home";
import { findingsTab, historyTab } from "./lists";
import { planTab } from "./plan";
import { reportsTab } from "./reports";
import { ResultsTab } from "./results";
import { RevisionTab } from "./revision";
import { type Part, Session, type Tab, type TabName } from "./session";
import { statisticsTab } from "./statistics";
import { say } from "./status";
import { action, fill } from "./widgets";

const NAMES: TabName[] = ["Bill", "Revision", "Findings", "Plan", "Results", "Statistics", "Reports", "History"];

export class PartView {
  readonly session: Session;
  readonly element: HTMLElement;
  private readonly heading = html("div");
  private readonly undoer = action("Undo", () => this.undo());
  private readonly bill: BillTab;
  private readonly all: Record<TabName, Tab>;
  private readonly bar = tabs(NAMES, (index) => this.session.go(NAMES[index] ?? "Bill"));
  private current?: Tab;

  constructor(part: Part) {
    const session = (this.session = new Session(part, () => this.show()));
    this.bill = new BillTab(session);
    this.all = {
      Bill: this.bill, Revision: new RevisionTab(session), Findings: findingsTab(session), Plan: planTab(session),
      Results: new ResultsTab(session), Statistics: statisticsTab(session), Reports: reportsTab(session), History: historyTab(session),
    };
    this.element = html("div", { class: "view" }, [this.heading, this.bar.bar, html("div", { class: "tab-area" }, Object.values(this.all).map((tab) => tab.element))]);
  }

  get isHeld(): boolean {
    return Object.values(this.all).some((tab) => tab.isHeld);
  }

  /** A tab that is not open takes in a change when it is opened again. */
  watch(): Promise<void> {
    return this.session.watch(() => !!this.current?.isHeld);
  }

  async open(wanted: string): Promise<void> {
    const name = NAMES.find((own) => own === wanted) ?? "Bill";
    const [tab, usual] = [this.all[name], name === "Statistics" || name === "Reports" ? this.all.Results : this.all.Revision];
    this.current = tab;
    // A frame that is not displayed has no size, and would lose its view.
    for (const other of Object.values(this.all)) other.element.inert = other !== tab;
    this.bar.mark(NAMES.indexOf(name));
    takeDrops(() => tab.taker ?? usual.taker);
    await this.show();
  }

  close(): void {
    for (const tab of Object.values(this.all)) tab.close?.();
  }

  private async undo(): Promise<void> {
    const [first, ...rest] = this.session.part.undoable;
    const { warnings } = await this.session.onLedger("undo", {}, "Undoing");
    say(`undid: ${first}${rest.length ? `, and ${rest.length} more` : ""}`, warnings);
  }

  private async show(): Promise<void> {
    const { part } = this.session;
    const release = (): void => {
      this.session.go("Bill");
      this.bill.openRelease();
    };
    const why = part.undoable.length ? `Undo: ${part.undoable.slice(0, 5).join("; ")}` : "What you change here can be undone until it is released";
    document.title = `${part.title} · hextag`;
    const hadFocus = document.activeElement === this.undoer;
    Object.assign(this.undoer, { disabled: !part.undoable.length, title: why });
    fill(this.heading, [
      part.marking ? html("p", { class: "marking" }, [part.marking]) : null,
      html("header", {}, [
        html("a", { href: "#" }, ["‹ Parts"]),
        html("h1", {}, [part.title]),
        standing(part),
        html("span", { class: "spring" }),
        this.undoer,
        button("Release…", release),
      ]),
    ]);
    if (hadFocus) this.undoer.focus();
    await this.current?.show();
  }
}
