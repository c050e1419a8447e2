// The measurement plan, with its equipment and rules.

import { html } from "../dom";
import { call, settings, withUploaded } from "./api";
import { Preview } from "./frames";
import type { Session, Tab } from "./session";
import { choice, elements, fileButton, fill, hint, line, tick, whole } from "./widgets";

/** One of the folder's files, or one that the user brings. */
function inputFile(label: string, changed: () => Promise<void>): { element: HTMLElement; value: () => string | null; load: () => Promise<void>; take: (files: File[]) => Promise<void> } {
  const element = html("div");
  let list = choice<string | null>(label, [[null, "None"]]);
  const load = async (given?: string): Promise<void> => {
    const { file, files } = await call<{ file: string | null; files: string[] }>("keep-equipment", { file: given }, "Listing the folder");
    list = choice(label, [[null, "None"], ...files.map((name): [string, string] => [name, name])], file ?? list.value());
    fill(element, [line([list.element, fileButton(`Add ${label.toLowerCase()}…`, take, false)])]);
  };
  const take = (files: File[]): Promise<void> => withUploaded(files, ([name]) => load(name)).then(changed);
  return { element, value: () => list.value(), load, take };
}

export function planTab(session: Session): Tab {
  const [context, lotSize, proposes] = [choice("Context", settings.codes.context, "P"), whole("Lot size"), tick("Propose plans where there are none")];
  const [resources, rules] = [inputFile("Equipment", () => preview.show()), inputFile("Rules", () => preview.show())];
  const what = (): object => ({ kind: "plan", context: context.value(), lotSize: lotSize.value(), resources: resources.value(), rules: rules.value(), proposes: proposes.value() });
  const preview: Preview = new Preview(session, [[".qif", "QIF"], [".pdf", "PDF"], [".xlsx", "Workbook"]], () => [what(), "-plan"]);
  const side = html("div", { class: "side form" }, [
    html("h2", {}, ["Measurement plan"]),
    hint("Each instance gets a method and a sample size. With a list of equipment, it also gets a device that is in calibration and accurate enough."),
    line(elements(context, lotSize)),
    ...elements(resources, rules, proposes),
  ]);
  side.addEventListener("change", (event) => (event.target as HTMLElement).matches("[type=file]") || void preview.show());
  const show = async (): Promise<void> => void (await Promise.all([resources.load(), rules.load()]).then(() => preview.show()));
  const take = async (files: File[]): Promise<void> => {
    for (const file of files) await (/<(\w+:)?Rules[\s>]/.test(await file.text()) ? rules : resources).take([file]);
  };
  return { element: html("section", { class: "tab split" }, [side, preview.element]), show, taker: { offer: "Drop equipment or rules", take } };
}
