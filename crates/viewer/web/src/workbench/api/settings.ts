import { embeddedText } from "../../shared/dom";
import type { Settings } from "../wireTypes";

export const settings = JSON.parse(embeddedText("settings")) as Settings;
