// Criticality, source requirement, verification plan and data reporting, for one row or many.

import type { Row, SymbolKind } from "../data";
import { pictured } from "../designator";
import { button, html } from "../dom";
import { ask } from "./api";
import { type Desk, named, type Panel } from "./panel";
import { type Criticality, criticalityPicker, type Picker, type Plan, planPicker, reportingPicker, requirementPicker } from "./pickers";
import { attempt, described, say } from "./status";
import { action, counted, fill, form, hint } from "./widgets";

interface Explained {
  symbols: [SymbolKind, string][];
  meanings: [kind: string, symbol: string, meaning: string][];
  requirement_associations: string[];
  criticalities: Criticality[];
  verification_plans: Plan[];
  data_reporting: { text: string }[];
}

const BRACKETS: Record<SymbolKind, string> = { requirement: "<<", tag: "<>", criticality: ">>", "verification-plan": "//", "data-reporting": "/\\" };

function textOf(row: Row | undefined, kind: SymbolKind): string {
  return (row?.symbols ?? []).filter(([own]) => own === kind).map(([, words]) => BRACKETS[kind].charAt(0) + words + BRACKETS[kind].charAt(1)).join(" ");
}

/** The pickers of one kind. Until one is touched, each row keeps what it has. */
class Section {
  readonly element: HTMLFieldSetElement;
  isTouched = false;
  private readonly list = html("div");
  private readonly remark = hint("");
  private pickers: Picker[] = [];
  /** What each row had when the pickers were filled in. */
  private found = new Map<string, string>();

  constructor(readonly kind: SymbolKind, heading: string, private readonly make: () => Picker, private readonly changed: () => void) {
    const more = button("Add another", () => this.add(make()), { class: "link", "aria-label": `Add another: ${heading}` });
    this.element = html("fieldset", {}, [html("legend", {}, [heading]), this.remark, this.list, more]);
    this.element.addEventListener("input", () => this.touch());
  }

  get picked(): Picker[] {
    return this.pickers.filter((picker) => picker.text());
  }

  start(pickers: Picker[], rows: Row[]): void {
    [this.pickers, this.isTouched, this.found] = [[], false, new Map(rows.map((row) => [row.uuid, textOf(row, this.kind)]))];
    fill(this.list, []);
    (pickers.length ? pickers : [this.make()]).forEach((picker) => this.add(picker));
  }

  /** What `rows` all have, or nothing if they differ. */
  common(rows: Row[]): string {
    const first = textOf(rows[0], this.kind);
    return rows.every((row) => textOf(row, this.kind) === first) ? first : "";
  }

  /** Says what applying it would replace that its pickers never showed. */
  warn(rows: Row[]): void {
    const own = (row: Row): string => textOf(row, this.kind);
    const [having, overtaken] = [rows.filter(own), rows.find((row) => own(row) !== (this.found.get(row.uuid) ?? own(row)))];
    const differs = having.length > 0 && !this.common(rows);
    let words = differs ? "The rows differ here. Each keeps its own unless you pick something." : "";
    if (this.isTouched && overtaken) words = `${overtaken.name} has been changed meanwhile, to ${own(overtaken) || "none"}. Applying replaces that.`;
    else if (this.isTouched && having.length && !this.picked.length) words = `Applying removes it from ${named(having)}.`;
    else if (this.isTouched && having.some((row) => differs || !this.found.has(row.uuid))) words = `Applying replaces that of ${named(having)}.`;
    Object.assign(this.remark, { textContent: words, className: this.isTouched && words ? "caution" : "quiet" });
  }

  private touch(): void {
    this.isTouched = true;
    this.changed();
  }

  private add(picker: Picker): void {
    const remove = (): void => {
      this.pickers = this.pickers.filter((other) => other !== picker);
      item.remove();
      if (!this.pickers.length) this.add(this.make());
      this.touch();
    };
    const item: HTMLElement = html("div", { class: "picker" }, [picker.element, button("×", remove, { class: "close", title: "Remove", "aria-label": `Remove this ${this.kind.replace("-", " ")}` })]);
    this.pickers.push(picker);
    this.list.append(item);
  }
}

export function augmentPanel(desk: Desk): Panel {
  const [whom, preview] = [html("p", { class: "whom" }), html("div", { class: "symbols", "aria-label": "Preview", role: "status" })];
  const rows = (): Row[] => desk.selection.rows.filter((row) => row.part === null && !row.isRetired);
  const known = (): { id: string; text?: string }[] => desk.session.part.requirements;
  const changed = (): void => void show();
  const criticality = new Section("criticality", "Criticality", criticalityPicker, changed);
  const plan = new Section("verification-plan", "Verification plan", planPicker, changed);
  const requirement = new Section("requirement", "Source requirement", () => requirementPicker(known()), changed);
  const reporting = new Section("data-reporting", "Data reporting", reportingPicker, changed);
  const sections = [requirement, criticality, plan, reporting];
  const touched = (): Section[] => sections.filter((section) => section.isTouched);
  const picked = (section: Section): string => section.picked.map((picker) => picker.text()).join(" ");
  let [showing, loading, before]: [number, number, Row[]] = [0, 0, []];

  async function show(): Promise<void> {
    const [turn, own] = [++showing, rows()];
    try {
      const text = sections.map((section) => (section.isTouched ? picked(section) : section.common(own))).join(" ");
      for (const section of sections) section.warn(own);
      const tag = own.length === 1 ? own[0]?.name : "…";
      const { symbols, meanings } = await ask<Explained>("explain", { text, tag });
      if (turn === showing) fill(preview, [pictured(symbols, symbols.map(([, words]) => words).join(" ")), ...meanings.map(([kind, , meaning]) => hint(`${kind}: ${meaning}`))]);
    } catch (error) {
      if (turn === showing) fill(preview, [html("div", { class: "caution" }, described(error))]);
    }
  }

  async function load(): Promise<void> {
    const [turn, own] = [++loading, rows()];
    const [uuids, left] = [new Set(own.map((row) => row.uuid)), touched()];
    // What was picked for one row must not follow the user to the next.
    if (own.length && before.length && left.length && !before.some((row) => uuids.has(row.uuid))) {
      for (const section of left) section.start([], []);
      say(`what you had picked for ${named(before)} was not applied`);
    }
    if (own.length) before = own;
    // Until they are filled in anew, the pickers show another row's.
    for (const section of sections) section.element.disabled = !section.isTouched;
    whom.textContent = own.length ? `For ${named(own)}` : "Choose a row of the bill, or tick several.";
    apply.disabled = !own.length;
    apply.textContent = own.length > 1 ? `Apply to ${own.length} rows` : "Apply";
    const given = await ask<Explained>("explain", { text: sections.map((section) => section.common(own)).join(" ") });
    if (turn !== loading) return;
    const linkOf = (at: number): string | null | undefined => (own.every((row) => row.links[at] === own[0]?.links[at]) ? own[0]?.links[at] : null);
    const start = (section: Section, pickers: () => Picker[]): unknown => section.isTouched || section.start(pickers(), own);
    start(requirement, () => given.requirement_associations.map((id, at) => requirementPicker(known(), id, linkOf(at))));
    start(criticality, () => given.criticalities.map((one) => criticalityPicker(one)));
    start(plan, () => given.verification_plans.map((one) => planPicker(one)));
    start(reporting, () => given.data_reporting.map(({ text }) => reportingPicker(text)));
    for (const section of sections) section.element.disabled = false;
    await show();
  }

  const apply: HTMLButtonElement = action("Apply", async () => {
    const [own, replaced] = [rows(), touched()];
    if (!replaced.length) throw new Error("nothing has been picked yet");
    const links = requirement.isTouched ? requirement.picked.map((picker) => picker.link?.() ?? null) : [];
    const change = { kind: "set", tags: own.map((row) => row.name), text: replaced.map(picked).join(" "), replaced: replaced.map(({ kind }) => kind), links };
    await desk.session.edit(change, own.length > 1 ? `${counted(own.length, "row")} saved` : `${named(own)} is saved`);
    for (const section of sections) section.isTouched = false;
    await load();
  });
  void attempt(load);
  return {
    title: "Criticality and plan",
    element: form([whom, preview, criticality.element, plan.element, requirement.element, reporting.element], apply),
    isHeld: () => touched().length > 0,
    selected: () => void load().catch((error: unknown) => fill(preview, described(error))),
  };
}
