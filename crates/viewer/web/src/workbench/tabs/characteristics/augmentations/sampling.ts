// The types of sampling plan that the form offers, with their fields and their notation.

import { type Signal, signal } from "@preact/signals";

import { settings } from "../../../api/settings";
import type { SelectOption } from "../../../components/SelectField";
import { parseWholeNumber } from "../../../fieldValues";
import type { MbcCode } from "../../../wireTypes";
import { addQuotes } from "./notation";

export type SamplingField = { label: string; defaultText?: string } & (
  | { control: "select"; options: SelectOption<string>[] }
  | { control: "text"; placeholder?: string }
  | { control: "wholeNumber"; minimum: number }
);

export interface SamplingPlanType {
  label: string;
  /** Recognizes the notation. It has one group for each field. */
  pattern: RegExp;
  fields: SamplingField[];
  format: (values: string[]) => string;
}

function meaningOptions(mbcCodes: MbcCode[]): SelectOption<string>[] {
  return mbcCodes.map(([value, label]) => ({ value, label }));
}

const { codes } = settings;

const NOT_SPECIFIED: SamplingPlanType = {
  label: "Not specified",
  pattern: /^$/,
  fields: [],
  format: () => "",
};

/** A saved plan gets the first type whose pattern matches. */
export const SAMPLING_TYPES: SamplingPlanType[] = [
  NOT_SPECIFIED,
  { label: "100% inspection", pattern: /^100%$/, fields: [], format: () => "100%" },
  {
    label: "AQL",
    pattern: /^AQL:(\w+),(\w+):([\d.]+)$/,
    fields: [
      {
        control: "select",
        label: "Inspection level",
        options: meaningOptions(codes.samplingLevel),
        defaultText: "GII",
      },
      {
        control: "select",
        label: "Defect class",
        options: meaningOptions(codes.defects),
        defaultText: "MD",
      },
      { control: "select", label: "AQL", options: meaningOptions(codes.aql), defaultText: "1.0" },
    ],
    format: ([level, defectClass, limit]) => `AQL:${level},${defectClass}:${limit}`,
  },
  {
    label: "Fixed sample size",
    pattern: /^LAS:(\d+),(\d+)$/,
    fields: [
      { control: "wholeNumber", label: "Sample size", minimum: 1, defaultText: "5" },
      { control: "wholeNumber", label: "Defects allowed", minimum: 0, defaultText: "0" },
    ],
    format: ([sampleSize, defectsAllowed]) => `LAS:${sampleSize},${defectsAllowed}`,
  },
  {
    label: "Statistical limit",
    pattern: /^SCL:"(\w+) (\S+) ([\d.]+)"$/,
    fields: [
      {
        control: "select",
        label: "Statistic",
        options: codes.variable.map(([code]) => ({ value: code, label: code })),
        defaultText: "Cpk",
      },
      {
        control: "select",
        label: "Must be",
        options: meaningOptions(codes.comparison),
        defaultText: ">=",
      },
      { control: "text", label: "Limit", defaultText: "1.33" },
    ],
    format: ([statistic, comparison, limit]) => `SCL:"${statistic} ${comparison} ${limit}"`,
  },
  {
    label: "Per a referenced document",
    pattern: /^RSP:"(.*)"$/,
    fields: [{ control: "text", label: "Document" }],
    format: ([reference = ""]) => `RSP:${addQuotes(reference)}`,
  },
  {
    label: "Custom plan",
    pattern: /^USR:"(.*)"$/,
    fields: [{ control: "text", label: "Custom plan" }],
    format: ([plan = ""]) => `USR:${addQuotes(plan)}`,
  },
  {
    label: "MBC notation",
    pattern: /^(.*)$/,
    fields: [{ control: "text", label: "Sampling plan", placeholder: "AQL:GII,CD:0.0;GII,mD:4.0" }],
    format: ([notation = ""]) => notation,
  },
];

export interface SamplingInput {
  field: SamplingField;
  text: Signal<string>;
}

function initialText(field: SamplingField, savedText: string | undefined): string {
  const text = savedText ?? field.defaultText ?? "";
  if (field.control !== "select" || field.options.some(({ value }) => value === text)) return text;
  return field.options[0]?.value ?? "";
}

function readInput({ field, text }: SamplingInput): string {
  if (field.control !== "wholeNumber") return text.value.trim();
  return String(parseWholeNumber(field.label, text.value, field.minimum) ?? "");
}

/** A sampling plan while it is being edited. */
export class SamplingDraft {
  readonly type: Signal<SamplingPlanType>;
  readonly inputs = signal<SamplingInput[]>([]);

  constructor(private readonly savedNotation: string) {
    this.type = signal(
      SAMPLING_TYPES.find(({ pattern }) => pattern.test(savedNotation)) ?? NOT_SPECIFIED,
    );
    this.resetInputs();
  }

  /**
   * Creates the fields of the selected type, filled from the saved plan if that is of this type.
   */
  resetInputs(): void {
    const { pattern, fields } = this.type.peek();
    const savedTexts = pattern.exec(this.savedNotation)?.slice(1) ?? [];
    this.inputs.value = fields.map((field, index) => ({
      field,
      text: signal(initialText(field, savedTexts[index])),
    }));
  }

  toNotation(): string {
    return this.type.value.format(this.inputs.value.map(readInput));
  }
}
