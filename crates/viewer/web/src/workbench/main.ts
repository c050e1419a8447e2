// The workbench: the list of parts or one of them, as the address says.

import { html } from "../dom";
import { dropCover } from "./dropping";
import { home } from "./home";
import { PartView } from "./part";
import { Session } from "./session";
import { attempt, mayDiscard, statusArea } from "./status";

/** How often the ledger is looked at for changes made elsewhere, in milliseconds. */
const WATCHING = 2000;

const view = html("div", { class: "view" });
let part: PartView | undefined;
let [turn, shownHash] = [0, ""];

async function route(): Promise<void> {
  const [[tab = "", name = ""], own] = [location.hash.slice(1).split("/"), ++turn];
  const ledger = decodeURIComponent(name);
  if (part?.session.ledger === ledger) {
    shownHash = location.hash;
    return part.open(tab);
  }
  if (part?.isHeld && !mayDiscard()) return void (location.hash = shownHash);
  part?.close();
  part = undefined;
  if (!ledger) return home(view, () => own === turn);
  const loaded = await Session.load(ledger).catch(async (error: unknown) => {
    await home(view, () => own === turn);
    throw error;
  });
  if (own !== turn) return;
  [part, shownHash] = [new PartView(loaded), location.hash];
  view.replaceChildren(part.element);
  await part.open(tab);
}

document.body.replaceChildren(view, statusArea, dropCover);
addEventListener("hashchange", () => void attempt(route));
addEventListener("beforeunload", (event) => part?.isHeld && event.preventDefault());
// What is wrong shows at the user's next step, and need not be said every two seconds.
setInterval(() => void (document.hidden || part?.watch().catch(() => undefined)), WATCHING);
void attempt(route);
