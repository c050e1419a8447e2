// One part as the workbench has it open, and the version of its ledger that edits are made on.

import { html } from "../dom";
import { address, type Answer, ask, call, Refusal } from "./api";
import type { Taker } from "./dropping";
import { say } from "./status";

export interface Summary {
  ledger: string;
  title: string;
  revision: string | null;
  marking: string | null;
  characteristics: number;
  drafts: number;
  unread: number;
  isReleased: boolean;
  changed: string | null;
}

export interface Unread {
  annotation_id: string;
  name: string | null;
  line: number;
  reason: string;
  settled?: string;
}

export interface Part extends Summary {
  version: string;
  stem: string;
  /** Its hash, or nothing for a part that has only a drawing. */
  model: string;
  annotations: Unread[];
  requirements: { id: string; text?: string }[];
  components: { key: string; ledger: string }[];
  history: { time: string; user: string | null; what: string; changes: string[] }[];
  events: number;
  undoable: string[];
}

/** One actual part. */
export interface Serial {
  serial: string;
  lot: string | null;
}

export type TabName = "Bill" | "Revision" | "Findings" | "Plan" | "Results" | "Statistics" | "Reports" | "History";

export interface Tab {
  readonly element: HTMLElement;
  readonly taker?: Taker;
  /** Whether it has work that is not saved, which a change made elsewhere must not slip under. */
  readonly isHeld?: boolean;
  /** Called when it is opened, and when the ledger changes while it is open. */
  show: () => Promise<void>;
  close?: () => void;
}

export function linkTo(ledger: string, tab: TabName = "Bill"): string {
  return `#${tab}/${encodeURIComponent(ledger)}`;
}

export function download(document: string | undefined, name: string): void {
  html("a", { href: address("fetch", { id: document ?? "" }), download: name.replace(/[^\p{L}\p{N}._-]+/gu, "-") }).click();
}

export class Session {
  /** What the model is coloured by. */
  colouring: { verdicts?: Serial; hasPpk?: boolean } = {};
  /** The part that a report is wanted for. */
  reported?: Serial;
  private queue: Promise<unknown> = Promise.resolve();
  private pending = 0;

  constructor(public part: Part, private readonly changed: () => Promise<void>) {}

  static load(ledger: string): Promise<Part> {
    return call<Part>("part", { ledger }, "Opening the part");
  }

  get ledger(): string {
    return this.part.ledger;
  }

  go(tab: TabName): void {
    location.hash = linkTo(this.ledger, tab);
  }

  async refresh(): Promise<void> {
    this.part = await Session.load(this.ledger);
    await this.changed();
  }

  /** Takes in a change that was made elsewhere, unless `isHeld`. */
  async watch(isHeld: () => boolean): Promise<void> {
    const { version } = this.part;
    if (this.pending || (await ask<{ version: string }>("version", { ledger: this.ledger })).version === version) return;
    if (this.pending || this.part.version !== version || isHeld()) return;
    await this.refresh();
    say("the ledger was changed elsewhere, and the page now shows that");
  }

  /** A call that holds only for the ledger as it is shown. One waits for the one before, whose version it needs. */
  onLedger<T = Answer>(name: string, input: object, doing: string, changes = true): Promise<T & Answer> {
    const run = async (): Promise<T & Answer> => {
      try {
        const answer = await call<T>(name, { ledger: this.ledger, version: this.part.version, ...input }, doing);
        if (changes) await this.refresh();
        return answer;
      } catch (error) {
        if (error instanceof Refusal && error.isStale) await this.refresh();
        throw error;
      } finally {
        this.pending--;
      }
    };
    this.pending++;
    return (this.queue = this.queue.then(run, run));
  }

  async edit<T = Answer>(change: object, done: string | ((answer: T) => string)): Promise<T> {
    const answer = await this.onLedger<T>("edit", { change }, "Saving");
    say(typeof done === "string" ? done : done(answer), answer.warnings);
    return answer;
  }

  document(what: object, format: string, isShown: boolean): Promise<Answer> {
    return call("document", { ledger: this.ledger, what, format, isShown }, "Writing");
  }

  /** `ending` follows the part's name in the file's, and ends with its format. */
  async download(what: object, ending: string): Promise<void> {
    const { document, warnings } = await this.document(what, ending.split(".").at(-1) ?? "", false);
    download(document, this.part.stem + ending);
    say("it is among your browser’s downloads", warnings);
  }
}
