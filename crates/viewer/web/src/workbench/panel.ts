// A form beside the 3D page, and what it works on.

import type { Row } from "../data";
import type { Selection } from "../hosting";
import type { Taker } from "./dropping";
import type { PageFrame } from "./frames";
import type { Session } from "./session";

export interface Desk {
  readonly session: Session;
  readonly frame: PageFrame;
  readonly selection: Selection;
  /** Without `make`, it closes the panel that is open. */
  open: (make?: (desk: Desk) => Panel) => void;
}

export interface Panel {
  title: string;
  element: HTMLElement;
  taker?: Taker;
  /** Whether it has input that is not saved. */
  isHeld?: () => boolean;
  /** The selection is another, or its rows have changed. */
  selected?: () => void;
  /** The ledger has changed. */
  changed?: () => void;
}

const MAX_NAMED = 6;

export function named(rows: Row[]): string {
  return rows.slice(0, MAX_NAMED).map((row) => row.name).join(", ") + (rows.length > MAX_NAMED ? ` and ${rows.length - MAX_NAMED} more` : "");
}
