// Each kind of augmentation while it is being edited.

import { type Signal, signal } from "@preact/signals";

import { settings } from "../../../api/settings";
import type { SelectOption } from "../../../components/SelectField";
import type { Criticality, MbcCode, VerificationPlan } from "../../../wireTypes";
import { addBrackets, addQuotes } from "./notation";
import { SamplingDraft } from "./sampling";

const { codes } = settings;

export interface AugmentationDraft {
  /**
   * Returns an empty text if nothing is filled in. Throws an error if the fields are incomplete.
   */
  toNotation(): string;
}

export function codeOptions(mbcCodes: MbcCode[]): SelectOption<string>[] {
  return mbcCodes.map(([code, meaning]) => ({ value: code, label: `${meaning} (${code})` }));
}

function isListed(mbcCodes: MbcCode[], code: string): boolean {
  return mbcCodes.some(([listedCode]) => listedCode === code);
}

/** The value of `CodeDraft.code` when the user types a name of their own. */
export const CUSTOM_CODE = "custom";

/** One of MBC's codes, or a custom name, which is written after `customPrefix`. */
export class CodeDraft {
  readonly code: Signal<string>;
  readonly customName: Signal<string>;

  constructor(
    readonly mbcCodes: MbcCode[],
    private readonly customPrefix: string,
    savedCode: string,
  ) {
    const isCustom = savedCode !== "" && !isListed(mbcCodes, savedCode);
    this.code = signal(isCustom ? CUSTOM_CODE : savedCode);
    this.customName = signal(isCustom ? savedCode : "");
  }

  toNotation(): string {
    return this.code.value === CUSTOM_CODE
      ? this.customPrefix + addQuotes(this.customName.value)
      : this.code.value;
  }
}

export class CriticalityDraft implements AugmentationDraft {
  readonly level: CodeDraft;
  readonly category: CodeDraft;
  readonly caveat: Signal<string>;

  constructor(savedCriticality?: Criticality) {
    this.level = new CodeDraft(codes.level, "UD:", savedCriticality?.level ?? "");
    this.category = new CodeDraft(codes.category, "U:", savedCriticality?.category ?? "");
    this.caveat = signal(savedCriticality?.caveat ?? "");
  }

  toNotation(): string {
    const classification = [this.level.toNotation(), this.category.toNotation()]
      .filter(Boolean)
      .join(":");
    const caveat = this.caveat.value.trim();
    if (caveat && !classification) throw new Error("A caveat needs a level or a category.");
    return addBrackets(
      "criticality",
      caveat ? `${classification}.${addQuotes(caveat)}` : classification,
    );
  }
}

export class VerificationPlanDraft implements AugmentationDraft {
  readonly method: Signal<string>;
  readonly context: CodeDraft;
  readonly detail: Signal<string>;
  readonly isAlternative: Signal<boolean>;
  readonly sampling: SamplingDraft;

  constructor(savedPlan?: VerificationPlan) {
    this.method = signal(
      savedPlan && isListed(codes.method, savedPlan.method) ? savedPlan.method : "",
    );
    this.context = new CodeDraft(codes.context, "U:", savedPlan?.context ?? "");
    this.detail = signal(savedPlan?.detail ?? "");
    this.isAlternative = signal(savedPlan?.alternative ?? false);
    this.sampling = new SamplingDraft(savedPlan?.sampling ?? "");
  }

  toNotation(): string {
    const context = [this.context.toNotation(), this.isAlternative.value && "ALT"]
      .filter(Boolean)
      .join("-");
    const detail = this.detail.value.trim();
    const notation = [
      context,
      this.method.value,
      detail && addQuotes(detail),
      this.sampling.toNotation(),
    ]
      .filter(Boolean)
      .join(":");
    if (notation && !this.method.value)
      throw new Error("Choose a method for the verification plan, or remove the plan.");
    return addBrackets("verification-plan", notation);
  }
}

export class ProductRequirementDraft implements AugmentationDraft {
  readonly id: Signal<string>;
  readonly link: Signal<string>;

  constructor(
    savedId = "",
    private readonly savedLink = "",
  ) {
    this.id = signal(savedId);
    this.link = signal(savedLink);
  }

  toNotation(): string {
    const id = this.id.value.trim();
    if (!id && this.link.value.trim())
      throw new Error("Enter the source requirement’s ID, or remove the source requirement.");
    return addBrackets("requirement", id && addQuotes(id));
  }

  /**
   * Returns an empty text to remove the saved link, and `null` to leave each row's link as it is.
   */
  linkEdit(): string | null {
    return this.link.value.trim() || (this.savedLink ? "" : null);
  }
}

export class DataReportingDraft implements AugmentationDraft {
  readonly text: Signal<string>;

  constructor(savedText = "") {
    this.text = signal(savedText);
  }

  toNotation(): string {
    return addBrackets("data-reporting", this.text.value.trim());
  }
}
