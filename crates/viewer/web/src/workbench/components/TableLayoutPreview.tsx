import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import type { ColumnLayout, TableLayout } from "../wireTypes";
import { Hint } from "./Hint";

const UNITS = ["mm", "in", "um", "deg"];

/** What the user has chosen for each column: `ROLE` or `ROLE:UNIT`, by its heading or letter. */
export type ColumnChoices = Record<string, string>;

/** The choices as the server takes them. */
export function toColumnSettings(choices: ColumnChoices): string[] {
  return Object.entries(choices).map(([column, choice]) => `${column}=${choice}`);
}

export function hasUnsureColumn(layouts: TableLayout[]): boolean {
  return layouts.some((layout) => layout.columns.some((column) => !column.isSure));
}

/** A heading names a column wherever it is in another table, so a letter is the last resort. */
function columnName(layout: TableLayout, { heading, letter }: ColumnLayout): string {
  const isUnique = layout.columns.filter((other) => other.heading === heading).length === 1;
  return heading && isUnique ? heading : letter;
}

function roleLabel(role: string): string {
  return role.charAt(0).toUpperCase() + role.slice(1).replaceAll("-", " ");
}

interface SelectorProps {
  name: string;
  column: ColumnLayout;
  roles: string[];
  choices: Signal<ColumnChoices>;
}

function RoleSelector({ name, column, roles, choices }: SelectorProps): JSX.Element {
  const choice = Object.hasOwn(choices.value, name) ? choices.value[name] : undefined;
  const foundRole = column.isSure ? column.role : undefined;
  const [role = foundRole ?? "", unit = column.unit ?? ""] = choice?.split(":") ?? [];
  const isUnsure = !role;

  function choose(newRole: string, newUnit: string): void {
    choices.value = { ...choices.value, [name]: newUnit ? `${newRole}:${newUnit}` : newRole };
  }

  return (
    <td class={isUnsure ? "unsure" : ""} data-control={isUnsure ? "columnRoleField" : undefined}>
      <select
        aria-label={`Role of ${name}`}
        aria-invalid={isUnsure}
        value={role}
        onInput={(event) => choose(event.currentTarget.value, unit)}
      >
        {isUnsure && (
          <option value="">{column.role ? `${roleLabel(column.role)}?` : "Choose a role…"}</option>
        )}
        {[...new Set(role ? [...roles, role] : roles)].map((option) => (
          <option key={option} value={option}>
            {roleLabel(option)}
          </option>
        ))}
      </select>
      <select
        aria-label={`Unit of ${name}`}
        value={unit}
        disabled={isUnsure}
        onInput={(event) => choose(role, event.currentTarget.value)}
      >
        {!column.unit && <option value="">Default unit</option>}
        {[...new Set(unit ? [...UNITS, unit] : UNITS)].map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    </td>
  );
}

interface Props {
  layout: TableLayout;
  /** The names of the roles that a column can be given. */
  roles: string[];
  choices: Signal<ColumnChoices>;
}

/** A table's first rows, with a role above each column. Columns with no sure role are marked. */
export function TableLayoutPreview({ layout, roles, choices }: Props): JSX.Element {
  const { sheet, columns } = layout;
  const unsureNames = columns
    .filter((column) => !column.isSure)
    .map((column) => columnName(layout, column))
    .filter((name) => !Object.hasOwn(choices.value, name));
  return (
    <div>
      {sheet && <b>Sheet {sheet}</b>}
      {unsureNames.length > 0 && <Hint>Choose a role for: {unsureNames.join(", ")}.</Hint>}
      <div class="layout-preview">
        <table aria-label={sheet ? `Columns of ${sheet}` : "Columns"}>
          <thead>
            <tr>
              {columns.map((column) => (
                <RoleSelector
                  key={column.letter}
                  name={columnName(layout, column)}
                  column={column}
                  roles={roles}
                  choices={choices}
                />
              ))}
            </tr>
            <tr>
              {columns.map(({ letter, heading }) => (
                <th key={letter}>{heading || `Column ${letter}`}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {columns[0]?.cells.map((_, row) => (
              <tr key={row}>
                {columns.map(({ letter, cells }) => (
                  <td key={letter}>{cells[row]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
