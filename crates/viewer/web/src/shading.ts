// The shading that the user has picked, and the grades that it gives.

import { contents, type Grade, type Instance, type Row, type Shading } from "./data";
import { type Child, html, select } from "./dom";

/** The worst last. */
export const GRADES: Grade[] = ["pass", "open", "fail"];

export let shading: Shading | undefined;

export function gradeOf(instance: Instance): Grade | undefined {
  return shading?.marks[instance.uuid]?.[0] ?? undefined;
}

export function worstOf(row: Row): Grade | undefined {
  return GRADES.findLast((grade) => row.instances.some((instance) => gradeOf(instance) === grade));
}

export function badge(grade?: Grade): Child {
  return grade && shading ? html("span", { class: `badge ${grade}` }, [shading.legend[grade]]) : null;
}

/** The list to pick from, with the legend and summary of what is picked. The first is picked now. */
export function shadingPicker(changed: () => void): Child[] {
  shading = contents.shadings[0];
  const told = html("span", { class: "shading", role: "status" });
  const tell = (): void => told.replaceChildren(html("span", {}, [...GRADES.map(badge), " ", shading?.summary ?? null]));
  const list = select("Colour by", [...contents.shadings.map(({ name }) => name), "No colours"], (index) => {
    shading = contents.shadings[index];
    tell();
    changed();
  });
  tell();
  return contents.shadings.length ? [list, told] : [];
}
