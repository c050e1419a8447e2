// A new revision beside the old one, with what changed and what is still to settle.

import { button, type Child, html } from "../dom";
import { prose } from "../lettering";
import { call, discard, upload } from "./api";
import { type Paged, PageFrame } from "./frames";
import { download, linkTo, type Session, type Tab } from "./session";
import { say, sentence } from "./status";
import { action, badge, choice, counted, dropZone, fill, hint, line, table, tick } from "./widgets";

interface Change {
  outcome: string;
  tag: string;
  /** Of an assembly. */
  part: string | null;
  annotation_id: string | null;
  old: string | null;
  new: string | null;
  differences: string[];
  reason: string;
  measure_again: string[];
  candidates: { annotation_id: string; requirement: string; features: string[]; reason: string }[];
}

interface Comparison extends Paged {
  old: string;
  new: string;
  changes: Change[];
  notes: string[];
  parts: { key: string; ledger: string; undecided: number }[];
  undecided: number;
  unread: number;
  isOtherPart: boolean;
  hasResults: boolean;
  /** Tells the server which content of the files was looked at. */
  compared: string[];
}

const ORDER = ["undecided", "changed", "moved", "added", "restored", "removed", "unchanged"];

const FORCE = "It is a revision all the same";

let handed: string[] = [];

/** The next tab that opens compares these files. */
export function handOver(files: string[]): void {
  handed = files;
}

export class RevisionTab implements Tab {
  private readonly start = html("div", { class: "sheet" });
  private readonly titles = [html("h3"), html("h3")] as const;
  private readonly frames = [new PageFrame("The old revision"), new PageFrame("The new revision")] as const;
  private readonly list = html("div", { class: "changes" });
  private readonly buttons = html("div", { class: "toolbar" });
  private readonly sides = html("div", { class: "split" }, this.frames.map((frame, at) => html("div", { class: "half" }, [this.titles[at] ?? null, frame.element])));
  private readonly comparing = html("div", { class: "comparing", hidden: true }, [this.sides, this.buttons, this.list]);
  readonly element = html("section", { class: "tab" }, [this.start, this.comparing]);
  readonly taker = { offer: "Drop a new revision to compare it", take: async (files: File[]): Promise<void> => this.begin(await upload(files)) };
  private files: string[] = [];
  /** For each tag that the user has settled, the annotation that it is, or `null` if it is gone. */
  private readonly settled = new Map<string, string | null>();
  private isRestNew = false;
  private force = tick(FORCE);
  private compared: string[] = [];
  /** Of the ledger that the comparison on show was made with. */
  private version = "";

  constructor(private readonly session: Session) {}

  get isHeld(): boolean {
    return this.settled.size > 0;
  }

  async show(): Promise<void> {
    if (handed.length) this.files = handed.splice(0);
    if (!this.files.length) return this.offer();
    if (this.version === this.session.part.version) return;
    await this.compare(false).catch(async (error: unknown) => {
      this.close();
      await this.offer();
      throw error;
    });
  }

  close(): void {
    discard(this.files);
    [this.files, this.version, this.isRestNew, this.force] = [[], "", false, tick(FORCE)];
    this.settled.clear();
  }

  private async begin(files: string[]): Promise<void> {
    this.close();
    this.files = files;
    if (this.element.inert) this.session.go("Revision");
    else await this.show();
  }

  private async offer(): Promise<void> {
    const { models } = await call<{ models: string[] }>("parts", {}, "Listing the folder");
    if (this.files.length) return;
    const known = choice("Or take a file of the folder", models.map((model) => [model, model]));
    [this.start.hidden, this.comparing.hidden] = [false, true];
    fill(this.start, [html("div", { class: "narrow" }, [
      dropZone("Drop a new revision here to compare it", "QIF or STEP, with or without tags. Nothing changes until you accept it.", this.taker.take),
      models.length ? line([known.element, action("Compare", () => this.begin([known.value()]))]) : null,
    ])]);
  }

  private input(): object {
    const all = [...this.settled];
    const [same, removed] = [all.filter(([, id]) => id !== null), all.filter(([, id]) => id === null).map(([tag]) => tag)];
    return { files: this.files, same, removed, isRestNew: this.isRestNew, isForced: this.force.value(), compared: this.compared };
  }

  private async compare(isAgain: boolean): Promise<void> {
    const [{ ledger, part: { version } }, [old, next]] = [this.session, this.frames];
    [this.start.hidden, this.comparing.hidden] = [true, false];
    if (!isAgain) [this.list, this.buttons].forEach((element) => fill(element, []));
    const [comparison] = await Promise.all([
      next.show((shown) => call<Comparison>("compare", { ledger, version, shown, ...this.input() }, "Comparing")),
      isAgain || old.show((shown) => call<Paged>("page", { ledger, shown }, "Drawing the part")),
    ]);
    // What was settled for one file says nothing of another, whose ids differ.
    const isOther = this.settled.size > 0 && String(comparison.compared) !== String(this.compared);
    [this.version, this.compared] = [version, comparison.compared];
    if (isOther) {
      this.settled.clear();
      return this.compare(true);
    }
    this.titles[0].textContent = `Old: ${comparison.old || this.session.part.title}`;
    this.titles[1].textContent = `New: ${comparison.new || "the model"}, from ${this.files.map((file) => file.split("/").at(-1)).join(", ")}`;
    this.describe(comparison);
  }

  private async settle(tag: string, id?: string | null): Promise<void> {
    const before = this.settled.get(tag);
    const put = (value?: string | null): unknown => (value === undefined ? this.settled.delete(tag) : this.settled.set(tag, value));
    put(id);
    await this.compare(true).catch(async (error: unknown) => {
      put(before);
      await this.session.refresh();
      throw error;
    });
  }

  private async accept(): Promise<void> {
    const { files } = this;
    const input = this.input();
    // The ledger's change must not start another comparison.
    this.files = [];
    const { document, warnings } = await this.session.onLedger("revise", input, "Carrying the tags over").catch(async (error: unknown) => {
      this.files = files;
      await this.compare(false);
      throw error;
    });
    discard(files);
    this.close();
    const save = (): void => download(document, `${this.session.part.stem}-changes.xlsx`);
    say(`the ledger is now of ${this.session.part.title}`, warnings, document ? button("Download the changes, and what to measure again", save, { class: "link" }) : null);
    this.session.go("Bill");
  }

  private look(tag: string, id: string | null): void {
    this.frames[0].page?.chooseTag(tag);
    this.frames[1].page?.chooseAnnotation(id ?? "");
  }

  private cells(change: Change): Child[] {
    const { outcome, part } = change;
    const tag = part === null ? change.tag : `${part}; ${change.tag}`;
    const candidates = change.candidates.filter(() => part === null).map(({ annotation_id: id, requirement, features, reason }) => line([
      action("It is this one", () => this.settle(tag, id), { "aria-label": `${tag} is ${id}` }),
      button("Show", () => this.look(tag, id), { class: "link", "aria-label": `Show ${id} for ${tag}` }),
      html("span", {}, [prose(requirement), `${features.length ? ` on ${features.slice(0, 4).join(", ")}` : ""}: ${reason}`]),
    ]));
    const gone = outcome === "undecided" && part === null ? line([action("It is gone", () => this.settle(tag, null), { "aria-label": `${tag} is gone` })]) : null;
    const told = [...change.differences, change.reason, ...(change.measure_again.length ? [`measure again: ${change.measure_again.slice(0, 8).join(", ")}${change.measure_again.length > 8 ? ", …" : ""}`] : [])];
    const back = this.settled.has(tag) ? action("Take that back", () => this.settle(tag), { class: "link", "aria-label": `Take back ${tag}` }) : null;
    const name = button(tag, () => this.look(outcome === "added" ? "" : tag, change.annotation_id ?? change.candidates[0]?.annotation_id ?? null), { class: "link" });
    return [name, badge(outcome), prose(change.old ?? ""), prose(change.new ?? ""), html("div", {}, [...told.map((words) => hint(sentence(words))), back, ...candidates, gone])];
  }

  private describe({ changes, notes, parts, undecided, unread, isOtherPart, hasResults }: Comparison): void {
    const rank = (change: Change): number => (change.part === null && this.settled.has(change.tag) ? 0 : ORDER.indexOf(change.outcome));
    const counts = ORDER.map((outcome): [string, number] => [outcome, changes.filter((change) => change.outcome === outcome).length]);
    const rest = (): Promise<void> => {
      this.isRestNew = !this.isRestNew;
      return this.compare(true);
    };
    const cancel = (): Promise<void> => {
      this.close();
      return this.offer();
    };
    fill(this.buttons, [
      ...counts.filter(([, count]) => count).map(([outcome, count]) => badge(`${count} ${outcome}`, outcome)),
      html("span", { class: "spring" }),
      undecided || this.isRestNew ? action(this.isRestNew ? "Ask about the undecided again" : "Retire all undecided, and give new tags", rest) : null,
      action("Cancel", cancel),
      action("Accept the revision", () => this.accept(), { class: "main", disabled: undecided > 0, title: undecided ? "Settle what is undecided first" : null }),
    ]);
    const caution = (children: Child[]): HTMLElement => html("div", { class: "caution" }, children);
    fill(this.list, [
      hasResults ? caution(["This file has measurements. To add those, cancel here and drop it under Results."]) : null,
      isOtherPart ? caution(["This looks like another part: few of its requirements are the same.", this.force.element]) : null,
      unread ? caution([`${counted(unread, "annotation")} of the new model could not be read. You deal with them after accepting.`]) : null,
      ...notes.map((note) => hint(sentence(note))),
      parts.length ? caution(["This revises the assembly’s parts too, and so cannot be undone."]) : null,
      ...parts.filter((part) => part.undecided).map((part) => caution([
        html("a", { href: linkTo(part.ledger, "Revision") }, [`Part ${part.key}`]),
        ` has ${part.undecided} undecided. Drop the same file on that part to settle them first.`,
      ])),
      table(["Tag", "Outcome", "Old", "New", "Why"], changes.toSorted((a, b) => rank(a) - rank(b)), (change) => this.cells(change), "Changes"),
    ]);
  }
}
