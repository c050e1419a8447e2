import { signal } from "@preact/signals";

import type { LengthUnit } from "../../components/UnitField";
import { trimmedOrNull } from "../../fieldValues";
import type { ImportSettings } from "../../wireTypes";

/** The import settings while they are being edited. */
export class ImportSettingsDraft {
  readonly serial = signal("");
  readonly lot = signal("");
  readonly revision = signal("");
  readonly unit = signal<LengthUnit | null>(null);
  readonly decimalMark = signal<ImportSettings["decimal"]>(null);
  readonly isDayFirst = signal<ImportSettings["isDayFirst"]>(null);
  readonly reason = signal("");
  readonly allowsOtherPart = signal(false);

  toSettings(): ImportSettings {
    return {
      serial: trimmedOrNull(this.serial.value),
      lot: trimmedOrNull(this.lot.value),
      revision: trimmedOrNull(this.revision.value),
      unit: this.unit.value,
      decimal: this.decimalMark.value,
      isDayFirst: this.isDayFirst.value,
      reason: this.reason.value,
      allowsOtherPart: this.allowsOtherPart.value,
    };
  }
}
