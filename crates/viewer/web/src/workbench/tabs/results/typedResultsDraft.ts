// One part's results while the user types them.

import { signal } from "@preact/signals";

import * as api from "../../api/client";
import { trimmedOrNull } from "../../fieldValues";
import type { PartSession } from "../../part/session";
import type { Diagnostic } from "../../status/diagnostic";
import type { AddResultsResponse, EnteredResult, EntryRow } from "../../wireTypes";

export class TypedResultsDraft {
  readonly serial = signal("");
  readonly lot = signal("");
  readonly inspector = signal("");
  readonly gage = signal("");
  readonly reason = signal("");
  readonly rows = signal<EntryRow[]>([]);
  /** These name the results whose characteristics changed after they were typed. */
  readonly warnings = signal<Diagnostic[]>([]);
  /** This map is not a signal, so that a keystroke does not render the table again. */
  readonly resultByInstanceUuid = new Map<string, string>();
  private loadedVersion = "";

  constructor(private readonly session: PartSession) {}

  setResult(uuid: string, text: string): void {
    if (text.trim()) this.resultByInstanceUuid.set(uuid, text.trim());
    else this.resultByInstanceUuid.delete(uuid);
  }

  /** Loads the rows if the ledger has changed, and keeps what has been typed. */
  async loadRows(): Promise<void> {
    const { version } = this.session.part.value;
    if (version === this.loadedVersion) return;
    const oldRows = this.rows.value;
    const { rows } = await api.getEntryRows({ ledger: this.session.ledger });
    const newRowByUuid = new Map(rows.map((row) => [row.uuid, row]));
    const warnings = [...this.warnings.value];
    for (const { tag, uuid, limits, requirement } of oldRows) {
      const result = this.resultByInstanceUuid.get(uuid);
      if (result === undefined) continue;
      const newRow = newRowByUuid.get(uuid);
      if (!newRow)
        warnings.push({
          message: `${tag} is no longer required, so your result (${result}) will not be saved.`,
        });
      else if (newRow.limits !== limits || newRow.requirement !== requirement)
        warnings.push({
          message: `The requirement of ${tag} changed after you entered its result.`,
        });
    }
    this.loadedVersion = version;
    this.rows.value = rows;
    this.warnings.value = warnings;
  }

  save(): Promise<AddResultsResponse> {
    const values: EnteredResult[] = [];
    for (const { tag, uuid } of this.rows.value) {
      const result = this.resultByInstanceUuid.get(uuid);
      if (result !== undefined) values.push([tag, uuid, result]);
    }
    const traceability = {
      serial: trimmedOrNull(this.serial.value),
      lot: trimmedOrNull(this.lot.value),
      operator: trimmedOrNull(this.inspector.value),
      device: trimmedOrNull(this.gage.value),
    };
    return this.session.sendWithLedgerVersion(
      (versionedLedger) =>
        api.enterResults({
          ...versionedLedger,
          given: traceability,
          values,
          reason: this.reason.value,
        }),
      { changesLedger: false },
    );
  }
}
