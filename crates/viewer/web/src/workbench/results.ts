// Measurements in, and each part's verdict.

import { button, type Child, html } from "../dom";
import { prose } from "../lettering";
import { call, withUploaded } from "./api";
import { entryForm } from "./entry";
import type { Serial, Session, Tab } from "./session";
import { say, sentence } from "./status";
import { action, badge, choice, counted, dropZone, elements, fill, hint, lengthUnit, line, moment, table, text } from "./widgets";

export interface Judged extends Serial {
  verdict: "pass" | "fail" | "incomplete";
  passed: number;
  failed: string[];
  undecided: string[];
  unmeasured: string[];
}

export interface Overview {
  parts: Judged[];
  unmatched: { name: string; reason: string; count: number; first: string }[];
  mappings: { name: string; tag: string }[];
  imports: { id: number; file: string; time: string; user: string | null; measurements: number }[];
  disputed: number;
}

export interface Added {
  added: number;
  known: number;
  unmatched: number;
  serials: string[];
  warnings?: string[];
}

interface Measurement {
  tag: string | null;
  name: string;
  requirement: string | null;
  lower: string | null;
  upper: string | null;
  unit: string | null;
  result: string;
  verdict: "pass" | "fail" | "none";
  reported: string | null;
  differs: boolean;
  counts: boolean;
  reason: string | null;
}

/** Those that need the user first. */
const VERDICTS = ["fail", "incomplete", "pass"];

function verdict(word: string): HTMLElement {
  return badge(word === "none" ? "no verdict" : word, word === "pass" || word === "fail" ? word : "open");
}

function someOf(tags: string[]): string {
  return tags.slice(0, 5).join(", ") + (tags.length > 5 ? ` and ${tags.length - 5} more` : "");
}

export function nameOf({ serial, lot }: Serial): string {
  return lot ? `${serial}, lot ${lot}` : serial;
}

function measurementCells(one: Measurement): Child[] {
  const limits = [one.lower && `≥ ${one.lower}`, one.upper && `≤ ${one.upper}`].filter(Boolean).join(", ");
  const notes = [one.tag && !one.counts && "it does not count", one.reason, one.differs && `its file says ${one.reported}`].filter(Boolean).join("; ");
  const shown = one.counts ? verdict(one.verdict) : badge(one.tag ? one.verdict : "not matched", "");
  return [one.tag ?? one.name, prose(one.requirement ?? ""), limits && `${limits} ${one.unit ?? ""}`, html("b", {}, [one.result]), shown, notes && sentence(notes)];
}

export class ResultsTab implements Tab {
  private readonly given = {
    serial: text("Serial number"), lot: text("Lot"), revision: text("Measured against revision"), unit: lengthUnit("each requirement’s"),
    decimal: choice("Decimal mark", [[null, "as the file shows"], [".", "point"], [",", "comma"]]),
    isDayFirst: choice("Order of dates", [[null, "as the file shows"], [true, "day first"], [false, "month first"]]),
  };
  private readonly lists = html("div");
  private readonly detail = html("div", { class: "sheet detail" });
  readonly taker = { offer: "Drop results to add them", take: (files: File[]): Promise<void> => this.add(files) };
  private readonly options = html("details", {}, [
    html("summary", {}, ["Options, for files that do not say"]),
    line(elements(...Object.values(this.given))),
  ]);
  readonly element = html("section", { class: "tab split" }, [
    html("div", { class: "sheet" }, [
      dropZone("Drop results here", "QIF Results, CSV, xlsx or Q-DAS.", this.taker.take),
      line([action("Type results…", () => this.type()), action("Download a blank sheet", () => this.session.download({ kind: "sheet" }, "-sheet.xlsx"))]),
      this.options,
      this.lists,
    ]),
    this.detail,
  ]);
  private chosen?: Serial;
  private entry?: { isHeld: () => boolean; reload: () => Promise<void> };

  constructor(private readonly session: Session) {}

  get isHeld(): boolean {
    return !!this.entry?.isHeld();
  }

  async show(): Promise<void> {
    const overview = await call<Overview>("results", { ledger: this.session.ledger }, "Judging the parts");
    const { parts } = overview;
    const part = parts.find(({ serial, lot }) => serial === this.chosen?.serial && (lot === this.chosen.lot || !this.chosen.lot));
    this.list(overview);
    if (this.entry) await this.entry.reload();
    else await this.describe(part ?? parts.find((one) => one.verdict === "fail") ?? parts[0]);
  }

  private async told({ added, known, unmatched, serials, warnings }: Added): Promise<void> {
    if (serials.length === 1) this.chosen = { serial: serials[0] ?? "", lot: null };
    await this.show();
    say([`added ${counted(added, "measurement")}`, known && `${known} were stored already`, unmatched && `${unmatched} match no row`].filter(Boolean).join("; "), warnings);
  }

  private add(files: File[]): Promise<void> {
    const given = Object.fromEntries(Object.entries(this.given).map(([name, field]) => [name, field.value()]));
    return withUploaded(files, async (names) => {
      const added = await call<Added>("add-results", { ledger: this.session.ledger, files: names, given }, "Reading the files").catch((error: unknown) => {
        this.options.open = true;
        throw error;
      });
      // They were said of these files, and may be wrong for the next.
      for (const input of this.options.querySelectorAll("input")) input.value = "";
      for (const list of this.options.querySelectorAll("select")) list.selectedIndex = 0;
      this.session.go("Results");
      await this.told(added);
    });
  }

  private async type(): Promise<void> {
    if (this.entry) return;
    const form = entryForm(this.session, (added) => {
      this.entry = undefined;
      return added ? this.told(added) : this.show();
    });
    await form.reload();
    this.entry = form;
    fill(this.detail, [form.element]);
    form.element.querySelector("input")?.focus();
  }

  private async change(input: object, done: string): Promise<void> {
    const { warnings } = await call("change-results", { ledger: this.session.ledger, ...input }, "Saving");
    await this.show();
    say(done, warnings);
  }

  private list({ parts, unmatched, mappings, imports, disputed }: Overview): void {
    const [search, found] = [text("Find a serial number or lot"), html("div")];
    const open = (part: Judged): HTMLElement => action(part.serial, () => (this.isHeld ? Promise.reject(new Error("first save or cancel what you are typing")) : this.describe(part)), { class: "link" });
    const cells = (part: Judged): Child[] => [open(part), part.lot, verdict(part.verdict), String(part.passed), someOf(part.failed), someOf([...part.undecided, ...part.unmeasured])];
    const wanting = parts.toSorted((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
    const narrow = (): void => {
      const own = wanting.filter((part) => nameOf(part).toLowerCase().includes(search.value()?.toLowerCase() ?? ""));
      fill(found, [table(["Serial", "Lot", "Verdict", "Passed", "Failed", "Open"], own, cells, "Verdicts")]);
    };
    search.control.addEventListener("input", narrow);
    narrow();
    const mapper = (name: string): HTMLElement => {
      const tag = text(`Tag for ${name}`, null, "PC004.2");
      return line([tag.control, action("Match", async () => {
        if (!tag.value()) throw new Error(`type the tag that ${name} means`);
        await this.change({ mapping: [name, tag.value()] }, `${name} now means ${tag.value()}`);
      })]);
    };
    const block = (heading: string, count: number, children: () => Child[]): Child[] => (count ? [html("h2", {}, [heading]), ...children()] : []);
    const tally = VERDICTS.map((own) => `${parts.filter((part) => part.verdict === own).length} ${own}`).join(", ");
    fill(this.lists, [
      ...block("Not matched", unmatched.length, () => [table(["Name", "Count", "Why", "It means"], unmatched, (one) => [one.name, String(one.count), sentence(`${one.reason}; first in ${one.first}`), mapper(one.name)], "Not matched")]),
      ...block(`${counted(parts.length, "part")}: ${tally}`, parts.length, () => [
        disputed ? html("p", { class: "caution" }, [`The files give another verdict for ${counted(disputed, "measurement")}.`]) : null,
        parts.length > 12 ? search.element : null,
        html("div", { class: "bounded" }, [found]),
      ]),
      ...block("Names that you matched", mappings.length, () => [table(["Name", "Tag", ""], mappings, ({ name, tag }) => [name, tag, action("Forget", () => this.change({ mapping: [name, ""] }, `${name} is forgotten`))], "Names")]),
      ...block("Files", imports.length, () => [table(["File", "Added", "Values", ""], imports.toReversed(), (one) => [
        one.file, moment(one.time), String(one.measurements), action("Take out", () => this.change({ import: one.id }, `${one.file} is taken out, and can be added again`), { "aria-label": `Take out ${one.file}` }),
      ], "Files")]),
    ]);
  }

  private async describe(part?: Judged): Promise<void> {
    const { session } = this;
    [this.chosen, this.entry] = [part, undefined];
    if (!part) return fill(this.detail, [hint("No part has been measured yet.")]);
    const { serial, lot } = part;
    const { measurements } = await call<{ measurements: Measurement[] }>("measurements", { ledger: session.ledger, serial, lot }, "Judging the part");
    if (this.chosen !== part || this.entry) return;
    const go = (tab: "Bill" | "Reports"): void => {
      if (tab === "Bill") session.colouring = { verdicts: { serial, lot } };
      else session.reported = { serial, lot };
      session.go(tab);
    };
    const rank = (one: Measurement): number => (one.counts ? ["fail", "none", "pass"].indexOf(one.verdict) : 3);
    fill(this.detail, [
      html("h2", {}, [`Serial ${nameOf(part)} `, verdict(part.verdict)]),
      line([button("Show on the part", () => go("Bill")), button("Report…", () => go("Reports"))]),
      part.unmeasured.length ? html("p", { class: "caution" }, [`Not measured against today’s requirement: ${someOf(part.unmeasured)}.`]) : null,
      table(["Tag", "Requirement", "Limits", "Result", "Verdict", ""], measurements.toSorted((a, b) => rank(a) - rank(b)), measurementCells, "Measurements"),
    ]);
  }
}
