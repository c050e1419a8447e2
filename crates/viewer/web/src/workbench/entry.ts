// Typing one part's results.

import { html } from "../dom";
import { prose } from "../lettering";
import { call } from "./api";
import type { Added } from "./results";
import type { Session } from "./session";
import { cautions } from "./status";
import { action, elements, fill, hint, line, table, text } from "./widgets";

interface Wanted {
  tag: string;
  uuid: string;
  requirement: string;
  limits: string;
  unit: string | null;
  features: string;
}

/** `ended` gets nothing if the user cancels. */
export function entryForm(session: Session, ended: (added?: Added) => Promise<void>): { element: HTMLElement; isHeld: () => boolean; reload: () => Promise<void> } {
  const given = { serial: text("Serial number"), lot: text("Lot"), operator: text("Inspector"), device: text("Device") };
  const [list, told, values, doubts] = [html("div"), html("div"), new Map<string, string>(), [] as string[]];
  let [rows, version]: [Wanted[], string] = [[], ""];
  const cells = ({ tag, uuid, requirement, limits, unit, features }: Wanted): (HTMLElement | string)[] => {
    const input = html("input", { type: "text", value: values.get(uuid) ?? null, placeholder: limits ? unit : "OK or NOK", "aria-label": `Result of ${tag}`, autocomplete: "off" });
    input.addEventListener("input", () => (input.value.trim() ? values.set(uuid, input.value.trim()) : values.delete(uuid)));
    return [tag, html("div", {}, [prose(requirement), hint(features)]), limits, input];
  };
  list.addEventListener("keydown", (event) => {
    const row = (event.target as HTMLElement).closest("tr");
    const next = { Enter: row?.nextElementSibling, ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
    next?.querySelector("input")?.select();
    next?.querySelector("input")?.focus();
  });
  const reload = async (): Promise<void> => {
    const wanted = session.part.version;
    if (wanted === version) return;
    const before = rows;
    ({ rows } = await call<{ rows: Wanted[] }>("entry", { ledger: session.ledger }, "Listing the instances"));
    version = wanted;
    const now = new Map(rows.map((row) => [row.uuid, row.limits + row.requirement]));
    for (const { tag, uuid, limits, requirement } of before.filter((row) => values.has(row.uuid))) {
      if (!now.has(uuid)) doubts.push(`${tag} is no longer required, so your ${values.get(uuid)} for it will not be saved`);
      else if (now.get(uuid) !== limits + requirement) doubts.push(`the requirement of ${tag} has changed since you typed its result`);
    }
    fill(told, [cautions(doubts)]);
    fill(list, [table(["Tag", "Requirement", "Limits", "Result"], rows, cells, "Results to type")]);
  };
  const save = async (): Promise<void> => {
    const typed = rows.flatMap(({ tag, uuid }) => (values.has(uuid) ? [[tag, uuid, values.get(uuid)]] : []));
    const fields = Object.fromEntries(Object.entries(given).map(([name, field]) => [name, field.value()]));
    const added = await session.onLedger<Added>("type-results", { given: fields, values: typed }, "Saving", false);
    await ended({ ...added, warnings: [...doubts, ...(added.warnings ?? [])] });
  };
  const element = html("div", { class: "form" }, [
    html("h2", {}, ["Type one part’s results"]),
    line(elements(...Object.values(given))),
    hint("A value, a range such as 15.95 to 16.01, or OK or NOK. Leave empty what was not measured. Enter goes to the next."),
    list,
    told,
    line([action("Save the results", save, { class: "main" }), action("Cancel", () => ended())]),
  ]);
  return { element, isHeld: () => values.size > 0, reload };
}
