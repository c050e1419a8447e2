// Capability and control charts.

import { button, html } from "../dom";
import { Preview } from "./frames";
import type { Session, Tab } from "./session";
import { elements, hint, line, text, tick, whole } from "./widgets";

export function statisticsTab(session: Session): Tab {
  const [tag, lot] = [text("Only this tag", null, "PC004 or PC004.2"), text("Only this lot")];
  const [subgroup, isPooled] = [whole("Parts in a subgroup", 1), tick("Take a pattern’s features as one series")];
  const what = (): object => ({ kind: "statistics", tag: tag.value(), lot: lot.value(), subgroup: subgroup.value(), isPooled: isPooled.value() });
  const preview = new Preview(session, [[".pdf", "PDF"], [".xlsx", "Workbook"], [".html", "Page"]], () => [what(), "-capability"]);
  const colour = (): void => {
    session.colouring = { hasPpk: true };
    session.go("Bill");
  };
  const side = html("div", { class: "side form" }, [
    html("h2", {}, ["Statistics"]),
    hint("Capability and control charts for each instance, the worst first."),
    line(elements(tag, lot)),
    ...elements(subgroup, isPooled),
    line([button("Colour the part by Ppk, over all results", colour)]),
  ]);
  side.addEventListener("change", () => void preview.show());
  return { element: html("section", { class: "tab split" }, [side, preview.element]), show: () => preview.show() };
}
