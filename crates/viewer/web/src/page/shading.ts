// The shading (a way to color the model) that the user has picked, and the grade that it gives each
// instance.

import { type ElementChild, html } from "../shared/dom";
import { GRADES_BEST_TO_WORST, worstGradeIn } from "../shared/grades";
import type { Grade, Instance, Row, Shading } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import { dropdown } from "./widgets";

export let activeShading: Shading | undefined;

export function gradeOf(instance: Instance): Grade | undefined {
  return activeShading?.marks[instance.uuid]?.[0] ?? undefined;
}

export function worstGrade(row: Row): Grade | undefined {
  return worstGradeIn(activeShading, row);
}

export function gradeBadge(grade?: Grade): ElementChild {
  const label = grade && activeShading?.legend[grade];
  return label ? html("span", { class: `badge ${grade}` }, [label]) : null;
}

/** Returns the dropdown of shadings and the legend. Creating them activates the first shading. */
export function createShadingPicker(onChange: () => void): ElementChild[] {
  activeShading = pageContents.shadings[0];
  if (!activeShading) return [];
  const legend = html("span", { class: "shading", role: "status" });
  function updateLegend(): void {
    legend.replaceChildren(
      html("span", {}, [
        ...GRADES_BEST_TO_WORST.map(gradeBadge),
        " ",
        activeShading?.summary ?? null,
      ]),
    );
  }
  const picker = dropdown(
    "Color by",
    [...pageContents.shadings.map(({ name }) => name), "No colors"],
    (index) => {
      activeShading = pageContents.shadings[index];
      updateLegend();
      onChange();
    },
  );
  updateLegend();
  return [picker, legend];
}
