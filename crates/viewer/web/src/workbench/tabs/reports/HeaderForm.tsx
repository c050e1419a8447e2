import type { JSX } from "preact";

import { Button } from "../../components/Button";
import { Hint } from "../../components/Hint";
import { createHeaderFields, type HeaderDraft, type HeaderList } from "./headerDraft";
import { HeaderFields } from "./HeaderFields";

function addRow({ rows, labels }: HeaderList): void {
  rows.value = [...rows.value, createHeaderFields(labels)];
}

export function HeaderForm({ draft }: { draft: HeaderDraft }): JSX.Element {
  return (
    <div>
      <details open={draft.startsOpen}>
        <summary>Header</summary>
        <Hint>If you leave a field empty, the value from the results files is used.</Hint>
        <HeaderFields fields={draft.fields} />
      </details>
      {draft.lists.map((list) => (
        <details key={list.name} open={list.startsOpen}>
          <summary>{list.heading}</summary>
          {list.rows.value.map((fields, index) => (
            <HeaderFields key={index} fields={fields} />
          ))}
          <Button variant="link" onClick={() => addRow(list)}>
            Add a row
          </Button>
        </details>
      ))}
    </div>
  );
}
