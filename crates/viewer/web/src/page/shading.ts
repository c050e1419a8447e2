// The shading (a way to color the model) that the user has picked, and the grade that it gives each
// instance.

import { type Child, html } from "../shared/dom";
import type { Grade, Instance, Row, Shading } from "../shared/pageTypes";
import { contents } from "./embeddedData";
import { dropdown } from "./widgets";

/** The grades, from best to worst. */
export const GRADES: Grade[] = ["pass", "open", "fail"];

export let activeShading: Shading | undefined;

export function gradeOf(instance: Instance): Grade | undefined {
  return activeShading?.marks[instance.uuid]?.[0] ?? undefined;
}

export function worstGrade(row: Row): Grade | undefined {
  return GRADES.findLast((grade) => row.instances.some((instance) => gradeOf(instance) === grade));
}

export function gradeBadge(grade?: Grade): Child {
  if (!grade || !activeShading) return null;
  return html("span", { class: `badge ${grade}` }, [activeShading.legend[grade]]);
}

/** Returns the dropdown of shadings and the legend. Creating them activates the first shading. */
export function createShadingPicker(onChange: () => void): Child[] {
  activeShading = contents.shadings[0];
  if (!activeShading) return [];
  const legend = html("span", { class: "shading", role: "status" });
  function updateLegend(): void {
    legend.replaceChildren(
      html("span", {}, [...GRADES.map(gradeBadge), " ", activeShading?.summary ?? null]),
    );
  }
  const picker = dropdown(
    "Color by",
    [...contents.shadings.map(({ name }) => name), "No colors"],
    (index) => {
      activeShading = contents.shadings[index];
      updateLegend();
      onChange();
    },
  );
  updateLegend();
  return [picker, legend];
}
