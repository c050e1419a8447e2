import { embeddedText } from "../../shared/dom";
import type { Settings } from "../wireTypes";

export const settings = JSON.parse(embeddedText("settings")) as Settings;

/** For example, "PDF, PNG, or JPG". */
export function formatDrawingTypes(): string {
  const names = settings.drawingFileEndings.map((ending) => ending.slice(1).toUpperCase());
  return new Intl.ListFormat("en", { type: "disjunction" }).format(names);
}
