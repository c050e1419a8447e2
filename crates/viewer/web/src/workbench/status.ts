// Telling the user what is under way, what was done, and what went wrong.

import { button, type Child, html } from "../dom";
import { prose } from "../lettering";

/** Work that ends sooner than this, in milliseconds, shows no progress. */
const PATIENCE = 250;
const NOTICE_TIME = 6000;
const MAX_WARNINGS = 30;

const [tasks, notices] = [html("div"), html("div")];
export const statusArea = html("div", { class: "status" }, [tasks, notices]);

export class Task {
  private readonly text = html("span");
  private readonly bar = html("progress");
  private readonly element = html("p", { class: "task", role: "status" }, [this.bar, this.text]);
  private readonly timer = setTimeout(() => tasks.append(this.element), PATIENCE);

  constructor(doing: string) {
    this.show(doing, NaN);
  }

  /** `share` is no number while it is not known how much there is to do. */
  show(doing: string, share: number): void {
    this.text.textContent = `${doing}…`;
    if (Number.isFinite(share)) this.bar.value = share;
    else this.bar.removeAttribute("value");
  }

  end(): void {
    clearTimeout(this.timer);
    this.element.remove();
  }
}

/** The library's messages have no capital and no full stop. One that starts with a file's name keeps that as it is. */
export function sentence(text: string): HTMLElement {
  return prose(text.replace(/^[a-z]+(?=[ ,:])/, (word) => word.charAt(0).toUpperCase() + word.slice(1)) + (/[.?…]$/.test(text) ? "" : "."));
}

export function cautions(warnings: string[] = []): Child {
  const listed = [...warnings.slice(0, MAX_WARNINGS), ...(warnings.length > MAX_WARNINGS ? [`and ${warnings.length - MAX_WARNINGS} more`] : [])];
  return listed.length ? html("ul", { class: "cautions" }, listed.map((text) => html("li", { class: "caution" }, [sentence(text)]))) : null;
}

function notice(kind: string, children: Child[]): HTMLElement {
  const close = button("×", () => element.remove(), { class: "close", "aria-label": "Close" });
  const element: HTMLElement = html("div", { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" }, [html("div", {}, children), close]);
  notices.replaceChildren(element);
  return element;
}

/** One with warnings or an offer stays until it is closed, or the next comes. */
export function say(text: string, warnings: string[] = [], offer: Child = null): void {
  const element = notice("done", [html("b", {}, [sentence(text)]), cautions(warnings), offer && html("p", {}, [offer])]);
  if (!warnings.length && !offer) setTimeout(() => element.remove(), NOTICE_TIME);
}

export function described(error: unknown): Child[] {
  const { message = String(error), place, help } = error as { message?: string; place?: string; help?: string };
  return [html("b", {}, [sentence(message)]), place ? html("p", {}, [`In ${place}`]) : null, help ? html("p", {}, [sentence(help)]) : null];
}

/** Starts `work`, and shows its error if it fails. */
export function attempt(work: () => Promise<unknown>): Promise<void> {
  notices.querySelector(".error")?.remove();
  return work().then(() => undefined, (error: unknown) => void notice("error", described(error)));
}

export function mayDiscard(): boolean {
  return confirm("What you have filled in is not saved. Go on without it?");
}
