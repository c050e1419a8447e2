import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { withUploads } from "../../api/files";
import { Checkbox } from "../../components/Checkbox";
import { FileButton } from "../../components/FileButton";
import { Hint } from "../../components/Hint";
import { ListColumnsForm, type PendingList, previewList } from "../../components/ListColumnsForm";
import { hasUnsureColumn } from "../../components/TableLayoutPreview";
import { type LengthUnit, UnitField } from "../../components/UnitField";
import type { PartResponse } from "../../wireTypes";
import { useEditor } from "./editor";
import { Panel } from "./Panel";

const MAX_LISTED_EVENTS = 5;

/** Describes the history events that the import added. */
function describeImport(partBefore: PartResponse, partAfter: PartResponse): string {
  const newEvents = partAfter.history.slice(
    0,
    Math.min(partAfter.events - partBefore.events, MAX_LISTED_EVENTS),
  );
  return newEvents.map((event) => event.what).join("; ") || "The file contains no changes.";
}

export function ImportPanel(): JSX.Element {
  const editor = useEditor();
  const { session } = editor;
  const unit = useSignal<LengthUnit | null>(null);
  const mayOverwrite = useSignal(false);
  const showsColumnsFirst = useSignal(false);
  const pendingList = useSignal<PendingList | undefined>(undefined);

  async function save(path: string, columns: string[]): Promise<void> {
    const partBefore = session.part.value;
    await session.edit(
      { kind: "import", file: path, unit: unit.value, mayChange: mayOverwrite.value, columns },
      () => describeImport(partBefore, session.part.value),
    );
    editor.closePanel();
  }

  async function importTable(files: File[]): Promise<void> {
    if (files.length > 1) throw new Error("Import one file at a time.");
    await withUploads(files, async ([path = ""]) => {
      const list = await previewList(files, path, session.ledger);
      const mustShowColumns = list && (showsColumnsFirst.value || hasUnsureColumn(list.layouts));
      pendingList.value = mustShowColumns ? list : undefined;
      if (mustShowColumns) return;
      await save(path, []).catch((error: unknown) => {
        // Another role for a column may settle the error.
        pendingList.value = list;
        throw error;
      });
    });
  }

  return (
    <Panel title="Import" dropTarget={{ prompt: "Drop a file to import it", onFiles: importTable }}>
      <div class="form">
        <Hint>
          Import a balloon list, an edited characteristics workbook, or a list of product
          requirements, as CSV, Excel (xlsx) or ReqIF. If any row has an error, nothing is imported.
        </Hint>
        <UnitField value={unit} defaultLabel="From the file, or else the part’s unit" />
        <Checkbox
          label="Allow the file to overwrite existing values"
          control="allowUpdateCheckbox"
          checked={mayOverwrite}
        />
        <Checkbox label="Show the columns before importing" checked={showsColumnsFirst} />
        <FileButton label="Choose a file" onFiles={importTable} />
      </div>
      {pendingList.value && (
        <ListColumnsForm
          key={pendingList.value}
          list={pendingList.value}
          onImport={(files, columns) => withUploads(files, ([path = ""]) => save(path, columns))}
          onCancel={() => (pendingList.value = undefined)}
        />
      )}
    </Panel>
  );
}
