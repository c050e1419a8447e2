// Inspection reports, and every other file that the part can be had as.

import { button, html } from "../dom";
import { call } from "./api";
import { Preview } from "./frames";
import { nameOf, type Overview } from "./results";
import type { Serial, Session, Tab } from "./session";
import { action, choice, elements, fill, hint, line, text, tick } from "./widgets";

/** Each with whether it may have several parts. */
const FORMS: [[string, boolean], string][] = [
  [["as9102", false], "First article (AS9102)"],
  [["ppap", true], "PPAP dimensional results"],
  [["y1445", false], "Single part data (Y14.45)"],
  [["record_of_assembly", false], "Record of assembly"],
  [["matrix", true], "A column for each part"],
];
const HEADER = {
  report_number: "Report number", process_reference: "Work order", organization: "Organisation", supplier_code: "Supplier code",
  customer: "Customer", purchase_order: "Purchase order", drawing_number: "Drawing number", drawing_revision: "Drawing revision",
  additional_changes: "Additional changes", facility: "Facility", inspection_plan: "Inspection plan", baseline: "Baseline",
  reason: "Reason", prepared_by: "Prepared by", comments: "Comments",
  part_number: "Part number, if the model has none", part_name: "Part name, if the model has none",
};
const LISTS: [string, string, Record<string, string>][] = [
  ["material", "Materials and processes", { name: "Name", specification: "Specification", code: "Code", supplier: "Supplier", customer_approval: "Customer approval", certificate: "Certificate" }],
  ["functional_test", "Functional tests", { procedure: "Procedure", acceptance_report: "Acceptance report" }],
  ["component", "Parts of the assembly", { number: "Part number", name: "Name", serial: "Serial number", part_type: "Type", report_number: "Report number" }],
];
const FILES: [label: string, kind: string, ending: string][] = [
  ["The bill, as a workbook", "bill", ".xlsx"],
  ["The bill, as CSV", "bill", ".csv"],
  ["The tagged QIF", "export", ".tagged.qif"],
  ["The 3D page, to send", "page", ".html"],
  ["The shape, as STL", "export", ".stl"],
  ["All measurements, as CSV", "measurements", "-results.csv"],
  ["All measurements, as QIF", "measurements", "-results.qif"],
];

type Paperwork = Record<string, string | Record<string, string>[]>;

interface Group<T> {
  element: HTMLElement;
  value: () => T;
}

function group(labels: Record<string, string>, given: Paperwork): Group<Record<string, string>> {
  const fields = Object.entries(labels).map(([name, label]) => [name, text(label, given[name] as string | undefined)] as const);
  const value = (): Record<string, string> => Object.fromEntries(fields.flatMap(([name, field]) => (field.value() ? [[name, field.value() ?? ""]] : [])));
  return { element: html("div", { class: "pairs" }, fields.map(([, field]) => field.element)), value };
}

function paperworkForm(given: Paperwork): Group<object> {
  const header = group(HEADER, given);
  const lists = LISTS.map(([name, heading, labels]) => {
    const rows = ((given[name] ?? []) as Record<string, string>[]).map((row) => group(labels, row));
    const more = button("Add a row", () => {
      const row = group(labels, {});
      rows.push(row);
      more.before(row.element);
    }, { class: "link" });
    const value = (): [string, object[]] => [name, rows.map((row) => row.value()).filter((row) => Object.keys(row).length)];
    return { element: html("details", { open: rows.length > 0 }, [html("summary", {}, [heading]), ...elements(...rows), more]), value };
  });
  const element = html("div", {}, [html("details", { open: Object.keys(given).length > 0 }, [html("summary", {}, ["Header"]), hint("An empty field takes what the results’ files say."), header.element]), ...elements(...lists)]);
  return { element, value: () => ({ ...header.value(), ...Object.fromEntries(lists.map((list) => list.value())) }) };
}

export function reportsTab(session: Session): Tab {
  const [form, place, header] = [choice("Form", FORMS), html("div"), html("div")];
  /** With the revision and the parts that it is for. */
  let [paperwork, owner]: [Group<object>, string] = [paperworkForm({}), ""];
  const [isPartial, listsBasic] = [tick("Only what changed since the revision before"), tick("List basic and reference dimensions too")];
  const assembly = text("Serial number of the assembly");
  let [parts, which]: [Serial[], Group<Partial<Serial> | undefined>] = [[], { element: place, value: (): undefined => undefined }];
  const offer = (): void => {
    const [wanted, lots] = [session.reported ?? which.value(), [...new Set(parts.flatMap(({ lot }) => lot ?? []))]];
    const several: [Partial<Serial>, string][] = [[{}, "All parts"], ...lots.map((lot): [Partial<Serial>, string] => [{ lot }, `Lot ${lot}`])];
    const options = [...(form.value()[1] ? several : []), ...parts.map(({ serial, lot }): [Partial<Serial>, string] => [{ serial, lot }, nameOf({ serial, lot })])];
    which = choice("For", options, options.find(([own]) => own.serial === wanted?.serial && own.lot === wanted?.lot)?.[0]);
    // An assembly may have no results but those of its parts.
    if (!parts.length && session.part.components.length) which = { element: assembly.element, value: (): Partial<Serial> => ({ serial: assembly.value() ?? undefined }) };
    session.reported = undefined;
    fill(place, [which.element]);
  };
  /** The parts that are chosen, once the form has their own header. */
  const withHeader = async (): Promise<Partial<Serial>> => {
    const key = (): string => JSON.stringify([session.part.revision, which.value() ?? {}]);
    for (let next = key(); next !== owner; next = key()) {
      fill(header, []);
      owner = "";
      const stored = await call<{ header: Paperwork }>("header", { ledger: session.ledger, chosen: which.value() ?? {} }, "Reading the header");
      if (next !== key() || next === owner) continue;
      [paperwork, owner] = [paperworkForm(stored.header), next];
      fill(header, [paperwork.element]);
    }
    return which.value() ?? {};
  };
  const wanted = async (): Promise<[object, string]> => {
    const [[name], chosen] = [form.value(), await withHeader()];
    const what = { kind: "report", form: name, chosen, isPartial: isPartial.value(), listsBasic: listsBasic.value(), paperwork: paperwork.value() };
    return [what, ["", name, chosen.serial ?? chosen.lot].filter((word) => word !== undefined && word !== null).join("-")];
  };
  const preview = new Preview(session, [[".pdf", "PDF"], [".xlsx", "Workbook"], [".html", "Page"]], wanted);
  const side = html("div", { class: "side form" }, [
    html("h2", {}, ["Inspection report"]),
    line([form.element, place]),
    ...elements(isPartial, listsBasic),
    header,
    html("h2", {}, ["Other downloads"]),
    html("ul", {}, FILES.map(([label, kind, ending]) => html("li", {}, [action(label, () => session.download({ kind }, ending), { class: "link" })]))),
  ]);
  form.control.addEventListener("change", offer);
  side.addEventListener("change", () => void preview.show());
  const show = async (): Promise<void> => {
    ({ parts } = await call<Overview>("results", { ledger: session.ledger }, "Judging the parts"));
    offer();
    await preview.show();
  };
  return { element: html("section", { class: "tab split" }, [side, preview.element]), show };
}
