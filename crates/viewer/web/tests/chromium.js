// Launches the Chromium that the CHROMIUM variable names, or else the one on the path.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

export function launchChromium(args = []) {
  const onPath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath,
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", ...args],
  });
}
