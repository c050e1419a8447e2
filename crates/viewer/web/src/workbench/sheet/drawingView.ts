// A drawing on the screen: its callouts, the sheet that is open, and the pictures of its sheets.

import { batch, signal } from "@preact/signals";

import * as api from "../api/client";
import type { Callout, DrawingContents, DrawingSource } from "../wireTypes";
import { areaOf } from "./rectangles";
import { SheetCamera } from "./sheetCamera";

/** A picture can take much memory, and a drawing can have a hundred sheets. */
const MAX_CACHED_PICTURES = 4;

/** The SVG comes from a user's file. As an image, it can run no script and load nothing. */
async function loadPicture(source: DrawingSource, sheet: number): Promise<HTMLImageElement> {
  const { svg } = await api.getSheetPicture({ source, sheet });
  const picture = new Image();
  picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await picture.decode().catch(() => {
    throw new Error(`This browser cannot draw sheet ${sheet}.`);
  });
  return picture;
}

export class DrawingView {
  readonly drawing = signal<DrawingContents | undefined>(undefined);
  /** Sheets count from 1. */
  readonly sheetNumber = signal(1);
  readonly camera = new SheetCamera();
  private source?: DrawingSource;
  private readonly pictureBySheetNumber = new Map<number, Promise<HTMLImageElement>>();

  /** Keeps the sheet and the camera, unless it is another file. */
  show(drawing: DrawingContents | undefined, source: DrawingSource): void {
    const isSameFile = drawing?.hash === this.drawing.peek()?.hash;
    this.source = source;
    batch(() => {
      this.drawing.value = drawing;
      if (isSameFile) return;
      this.pictureBySheetNumber.clear();
      this.openSheet(1);
    });
  }

  sheetSize(sheetNumber: number): [width: number, height: number] {
    return this.drawing.peek()?.sheetSizes[sheetNumber - 1] ?? [1, 1];
  }

  openSheet(sheetNumber: number): void {
    batch(() => {
      this.sheetNumber.value = sheetNumber;
      this.camera.showSheet(this.sheetSize(sheetNumber));
    });
  }

  /** The callouts of the open sheet. Large ones come first, so that they cover no small one. */
  shownCallouts(): Callout[] {
    const sheetNumber = this.sheetNumber.value;
    const callouts = this.drawing.value?.callouts.filter(({ sheet }) => sheet === sheetNumber);
    return callouts?.sort((a, b) => areaOf(b.bounds) - areaOf(a.bounds)) ?? [];
  }

  findCallout(id: string | undefined): Callout | undefined {
    return this.drawing.value?.callouts.find((callout) => callout.id === id);
  }

  reveal({ sheet, bounds }: Pick<Callout, "sheet" | "bounds">): void {
    batch(() => {
      if (sheet !== this.sheetNumber.peek()) this.openSheet(sheet);
      this.camera.reveal(bounds);
    });
  }

  picture(sheetNumber: number): Promise<HTMLImageElement> {
    const { source, pictureBySheetNumber: pictures } = this;
    if (!source) return Promise.reject(new Error("No drawing is open."));
    const picture = pictures.get(sheetNumber) ?? loadPicture(source, sheetNumber);
    // A map keeps its order, so the picture that was used longest ago comes first.
    pictures.delete(sheetNumber);
    pictures.set(sheetNumber, picture);
    for (const oldNumber of [...pictures.keys()].slice(0, -MAX_CACHED_PICTURES))
      pictures.delete(oldNumber);
    picture.catch(() => pictures.delete(sheetNumber));
    return picture;
  }
}
