// Frames for the 3D page and for reports.

import type { Contents } from "../data";
import { html } from "../dom";
import type { Frame, Host, Hosted } from "../hosting";
import { address, type Answer } from "./api";
import { dragged } from "./dropping";
import type { Session } from "./session";
import { cautions, described, Task } from "./status";
import { action, fill, line } from "./widgets";

/** A whole page, or the contents for the one that is open. */
export interface Paged extends Answer {
  shown: string;
  contents?: Contents;
}

export class PageFrame {
  readonly element = html("div", { class: "frame" });
  page?: Hosted;
  /** Tells the server which model it has. */
  shown?: string;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly title: string, private readonly editor?: Pick<Host, "selected" | "placed">) {}

  /** One at a time, since what is asked for depends on what is shown. */
  show<T extends Paged>(ask: (shown?: string) => Promise<T>): Promise<T> {
    const run = async (): Promise<T> => {
      const answer = await ask(this.shown);
      if (answer.contents) this.page?.update(answer.contents);
      else this.page = await this.open(answer.document ?? "");
      this.shown = answer.shown;
      return answer;
    };
    return (this.queue = this.queue.then(run, run));
  }

  private open(id: string): Promise<Hosted> {
    const [frame, task]: [Frame, Task] = [html("iframe", { title: this.title, src: address("fetch", { id }) }), new Task("Drawing the part")];
    const nothing = (): void => undefined;
    [this.page, this.shown] = [undefined, undefined];
    return new Promise<Hosted>((ready, reject) => {
      frame.hextagHost = { isEditor: !!this.editor, ready, dragged, selected: nothing, placed: nothing, failed: reject, ...this.editor };
      frame.addEventListener("load", () => frame.contentDocument?.querySelector("style") || reject(new Error("the 3D page did not arrive")));
      this.element.replaceChildren(frame);
    }).finally(() => task.end());
  }
}

type Wanted = [what: object, name: string];

/** A sheet of paper is wider than most frames. */
function fitWidth(root: HTMLElement): void {
  root.style.zoom = String(Math.min(1, (0.97 * root.clientWidth) / root.scrollWidth));
}

/** A report as it will be printed, under the buttons that download it. */
export class Preview {
  private readonly told = html("div", { class: "told" });
  private readonly sheet = html("div", { class: "frame" });
  private readonly buttons = html("div");
  readonly element = html("div", { class: "preview" }, [this.buttons, this.told, this.sheet]);
  private turn = 0;

  /** `wanted` gives what is to be written, and what its file's name adds to the part's. */
  constructor(private readonly session: Session, formats: [ending: string, label: string][], private readonly wanted: () => Wanted | Promise<Wanted>) {
    const save = async (ending: string): Promise<void> => {
      const [what, name] = await wanted();
      await session.download(what, name + ending);
    };
    this.buttons.append(line([html("span", { class: "quiet" }, ["Download as"]), ...formats.map(([ending, label]) => action(label, () => save(ending)))]));
  }

  async show(): Promise<void> {
    const turn = ++this.turn;
    try {
      const { document = "", warnings } = await this.session.document((await this.wanted())[0], "html", true);
      if (turn !== this.turn) return;
      const frame = html("iframe", { title: "Preview", src: address("fetch", { id: document }), sandbox: "allow-same-origin" });
      frame.addEventListener("load", () => {
        const { contentWindow, contentDocument } = frame;
        contentWindow?.addEventListener("dragenter", dragged);
        if (contentDocument) fitWidth(contentDocument.documentElement);
      });
      fill(this.told, [cautions(warnings)]);
      fill(this.sheet, [frame]);
    } catch (error) {
      if (turn !== this.turn) return;
      fill(this.told, [html("div", { class: "empty", role: "alert" }, described(error))]);
      fill(this.sheet, []);
    }
    this.buttons.hidden = !this.sheet.childElementCount;
  }
}
