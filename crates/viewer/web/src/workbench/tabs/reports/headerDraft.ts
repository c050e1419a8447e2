// A report's header while it is being edited.

import { type Signal, signal } from "@preact/signals";

import type { ReportHeader } from "../../wireTypes";

/** The label of each field, by the field's name in the JSON. */
type LabelByFieldName = Record<string, string>;

const HEADER_LABELS: LabelByFieldName = {
  report_number: "Report number",
  process_reference: "Work order",
  organization: "Organization",
  supplier_code: "Supplier code",
  customer: "Customer",
  purchase_order: "Purchase order",
  drawing_number: "Drawing number",
  drawing_revision: "Drawing revision",
  additional_changes: "Additional changes",
  facility: "Facility",
  inspection_plan: "Inspection plan",
  baseline: "Baseline",
  reason: "Reason",
  prepared_by: "Prepared by",
  comments: "Comments",
  part_number: "Part number, if the model has none",
  part_name: "Part name, if the model has none",
};

const LIST_DEFINITIONS: { name: string; heading: string; labels: LabelByFieldName }[] = [
  {
    name: "material",
    heading: "Materials and processes",
    labels: {
      name: "Name",
      specification: "Specification",
      code: "Code",
      supplier: "Supplier",
      customer_approval: "Customer approval",
      certificate: "Certificate",
    },
  },
  {
    name: "functional_test",
    heading: "Functional tests",
    labels: { procedure: "Procedure", acceptance_report: "Acceptance report" },
  },
  {
    name: "component",
    heading: "Parts of the assembly",
    labels: {
      number: "Part number",
      name: "Name",
      serial: "Serial number",
      part_type: "Type",
      report_number: "Report number",
    },
  },
];

export interface HeaderField {
  name: string;
  label: string;
  text: Signal<string>;
}

export interface HeaderList {
  name: string;
  heading: string;
  labels: LabelByFieldName;
  rows: Signal<HeaderField[][]>;
  startsOpen: boolean;
}

export function createHeaderFields(
  labels: LabelByFieldName,
  savedValues: ReportHeader = {},
): HeaderField[] {
  return Object.entries(labels).map(([name, label]) => {
    const text = savedValues[name];
    return { name, label, text: signal(typeof text === "string" ? text : "") };
  });
}

function filledValues(fields: HeaderField[]): Record<string, string> {
  const values: Record<string, string> = {};
  for (const { name, text } of fields) {
    if (text.value.trim()) values[name] = text.value.trim();
  }
  return values;
}

export class HeaderDraft {
  readonly fields: HeaderField[];
  readonly lists: HeaderList[];
  readonly startsOpen: boolean;

  /** `reportKey` identifies the revision and the parts that the header belongs to. */
  constructor(
    readonly reportKey: string,
    savedValues: ReportHeader,
  ) {
    this.fields = createHeaderFields(HEADER_LABELS, savedValues);
    this.startsOpen = Object.keys(savedValues).length > 0;
    this.lists = LIST_DEFINITIONS.map((definition) => {
      const savedRows = savedValues[definition.name];
      const rows = Array.isArray(savedRows)
        ? savedRows.map((row) => createHeaderFields(definition.labels, row))
        : [];
      return { ...definition, rows: signal(rows), startsOpen: rows.length > 0 };
    });
  }

  /** Leaves out empty fields and empty rows. */
  toHeader(): ReportHeader {
    const header: ReportHeader = filledValues(this.fields);
    for (const { name, rows } of this.lists)
      header[name] = rows.value.map(filledValues).filter((row) => Object.keys(row).length);
    return header;
  }
}
