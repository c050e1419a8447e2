// Retiring, restoring, releasing, and taking in a table.

import { button, html } from "../dom";
import type { Selection } from "../hosting";
import { withUploaded } from "./api";
import { unreadPanel } from "./notes";
import { type Desk, named, type Panel } from "./panel";
import { say } from "./status";
import { action, counted, fileButton, fill, form, hint, lengthUnit, text, tick } from "./widgets";

export function retirePanel(desk: Desk): Panel {
  const { rows: selected, instance } = desk.selection;
  const isRestoring = selected.every((row) => row.isRetired);
  const rows = selected.filter((row) => row.isRetired === isRestoring);
  const only = !isRestoring && rows[0]?.isAdded && rows[0].instances.length > 1 ? instance : undefined;
  const [verb, whom] = [isRestoring ? "Restore" : "Retire", only ?? named(rows)];
  const reason = text("Reason", null, rows.some((row) => row.isReleased) ? "Needed, since it is released" : null);
  const apply = async (): Promise<void> => {
    await desk.session.edit({ kind: verb.toLowerCase(), tags: only ? [only] : rows.map((row) => row.name), reason: reason.value() }, `${verb}d ${whom}`);
    desk.open();
  };
  const element = form([
    html("p", { class: "whom" }, [`${verb} ${whom}`]),
    hint(isRestoring ? "It comes back under its old tag and UUID." : "It leaves plans and reports, and its number is never used again."),
    !isRestoring && rows.some((row) => !row.isAdded) ? html("p", { class: "caution" }, ["The model still has this requirement."]) : null,
    reason.element,
  ], action(verb, apply));
  const key = ({ rows: all, instance: one }: Selection): string => JSON.stringify([all.map((row) => [row.uuid, row.isRetired, row.part]), one]);
  const first = key(desk.selection);
  const follow = (): void => {
    const now = desk.selection;
    if (key(now) !== first) desk.open(now.rows.length && now.rows.every((row) => row.part === null) ? retirePanel : undefined);
  };
  return { title: verb, element, selected: follow };
}

export function releasePanel(desk: Desk): Panel {
  const [{ session }, told] = [desk, html("div")];
  const revision = text("Revision", session.part.revision);
  const release = action("Release", async () => {
    const name = revision.value() ?? "";
    const { released, warnings } = await session.onLedger<{ released: number }>("release", { revision: name }, "Releasing");
    say(`released ${counted(released, "tag")} at revision ${name}`, warnings);
    desk.open();
  });
  const show = (): void => {
    const { characteristics, components, drafts, unread } = session.part;
    release.disabled = unread > 0;
    fill(told, [
      html("p", { class: "whom" }, [components.length ? `The assembly, and ${counted(components.length, "part")} with tags` : `${counted(characteristics, "tag")}, ${drafts} of them for the first time`]),
      hint("A release locks every tag and UUID. After it, earlier edits cannot be undone, and retiring needs a reason."),
      unread ? html("p", { class: "caution" }, [`First deal with ${counted(unread, "annotation")} that could not be read. `, button("Show them", () => desk.open(unreadPanel), { class: "link" })]) : null,
    ]);
  };
  show();
  return { title: "Release", element: form([told, revision.element], release), changed: show };
}

export function importPanel(desk: Desk): Panel {
  const [unit, mayChange] = [lengthUnit("the table’s, or the part’s"), tick("The list may change earlier values")];
  const take = (files: File[]): Promise<void> => withUploaded(files, async ([file, other]) => {
    if (other) throw new Error("import one table at a time");
    const { events } = desk.session.part;
    const told = (): string => desk.session.part.history.slice(0, desk.session.part.events - events).map(({ what }) => what).slice(0, 5).join("; ");
    await desk.session.edit({ kind: "import", file, unit: unit.value(), mayChange: mayChange.value() }, () => told() || "the table changes nothing in the ledger");
    desk.open();
  });
  const words = "A balloon list, the bill’s workbook with your edits, or a list of product requirements: CSV, xlsx or ReqIF. All of it goes in, or none.";
  return { title: "Import", taker: { offer: "Drop a table to import it", take }, element: html("div", { class: "form" }, [hint(words), unit.element, mayChange.element, fileButton("Choose a table", take, false)]) };
}
