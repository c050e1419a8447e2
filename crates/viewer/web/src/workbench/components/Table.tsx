import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";

import { Button } from "./Button";

/** A long table shows this many rows at first, and this many more at each request. */
const ROWS_PER_PAGE = 200;

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ComponentChildren;
}

interface Props<Row> {
  /** The table's name for screen readers. */
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  /** Needed if a cell has state of its own, such as an input. */
  rowKey?: (row: Row) => string | number;
}

export function Table<Row>({ label, rows, columns, rowKey }: Props<Row>): JSX.Element {
  const rowLimit = useSignal(ROWS_PER_PAGE);
  const hiddenCount = rows.length - rowLimit.value;
  return (
    <div>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ heading }, index) => (
              <th key={index}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, rowLimit.value).map((row, rowIndex) => (
            <tr key={rowKey?.(row) ?? rowIndex}>
              {columns.map(({ cell }, index) => (
                <td key={index}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {hiddenCount > 0 && (
        <Button onClick={() => (rowLimit.value += ROWS_PER_PAGE)}>
          Show more ({hiddenCount} remaining)
        </Button>
      )}
    </div>
  );
}
