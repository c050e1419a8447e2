import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import * as api from "../api/client";
import type { LayoutsResponse } from "../wireTypes";
import { ActionButton } from "./ActionButton";
import { Button } from "./Button";
import { FieldRow } from "./FieldRow";
import { type ColumnChoices, TableLayoutPreview, toColumnSettings } from "./TableLayoutPreview";

/** A list that waits for the user to say what its columns are. */
export interface PendingList extends LayoutsResponse {
  files: File[];
}

/** `path` is the upload of the one file in `files`. A file that is no table gives `undefined`. */
export async function previewList(
  files: File[],
  path: string,
  ledger?: string,
): Promise<PendingList | undefined> {
  // The import itself reports why a file cannot be read.
  const response = await api.getImportLayouts({ ledger, file: path }).catch(() => undefined);
  return response?.layouts.length ? { ...response, files } : undefined;
}

interface Props {
  list: PendingList;
  onImport: (files: File[], columns: string[]) => Promise<void>;
  onCancel: () => void;
}

export function ListColumnsForm({ list, onImport, onCancel }: Props): JSX.Element {
  const choices = useSignal<ColumnChoices>({});
  return (
    <div class="form">
      <b>The columns of {list.files[0]?.name}</b>
      {list.layouts.map((layout, index) => (
        <TableLayoutPreview key={index} layout={layout} roles={list.roles} choices={choices} />
      ))}
      <FieldRow>
        <ActionButton
          variant="primary"
          action={() => onImport(list.files, toColumnSettings(choices.value))}
        >
          Import with these roles
        </ActionButton>
        <Button onClick={onCancel}>Cancel</Button>
      </FieldRow>
    </div>
  );
}
