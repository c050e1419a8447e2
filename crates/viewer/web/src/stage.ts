// The 3D view: the part, with what is shown and lit of its annotations.

import { Quaternion, type Vector3 } from "three";

import { annotate, keysOf } from "./annotating";
import type { Annotation } from "./annotation";
import { Camera, vector } from "./camera";
import { type Choice, datumOf, type Lighting, lighting } from "./choice";
import { control } from "./controls";
import { contents, type Instance, type Place, type Plane, type Row, type SavedView, type Scene, type SymbolKind } from "./data";
import { html, svg, track } from "./dom";
import { placeTags } from "./layout";
import { axes, cuttingPlane, instanceTags, MAX_INSTANCE_TAGS, type PlacedInstance } from "./marks";
import { GRADES } from "./shading";
import { type PlacedFace, Solid, type Tone } from "./solid";

/** How many lines of sight are tried for all the instance tags together. */
const SIGHTINGS = 160;
/** How long the view must be still, in milliseconds, before they are tried again. */
const SETTLING = 120;

export interface Display {
  hiddenSymbols: Set<SymbolKind>;
  hiddenGroups: Set<string>;
  hiddenRows: Set<Row>;
  /** Instance tags that the user has switched on or off one by one. */
  instances: Map<Instance, boolean>;
  hasAllInstances: boolean;
  hasUuids: boolean;
  isChosenOnly: boolean;
  isMeasuring: boolean;
}

export function groupOf({ drawing, rows }: Annotation): string {
  return rows[0]?.group ?? (drawing.datums.length + drawing.targets.length ? "Datums" : "Not read");
}

export class Stage {
  readonly element: HTMLElement;
  readonly overlay = svg("svg", { class: "overlay" });
  readonly camera = new Camera();
  readonly solid: Solid;
  scene: Scene;
  annotations: Annotation[] = [];
  readonly display: Display = {
    hiddenSymbols: new Set(), hiddenGroups: new Set(), hiddenRows: new Set(), instances: new Map(),
    hasAllInstances: false, hasUuids: false, isChosenOnly: false, isMeasuring: false,
  };
  view: SavedView | null = null;
  onViewChange = (): void => undefined;
  private choice: Choice = null;
  private lit: Lighting = lighting(null);
  private shown: Annotation[] = [];
  private instances: PlacedInstance[] = [];
  private settling = 0;
  /** The first of two faces to measure. */
  private lastFace?: PlacedFace;
  private cut: { planes: Plane[]; name: string } = { planes: [], name: "" };
  private readonly outline: Vector3[];
  private readonly marks = svg("g");
  private isDrawPending = false;
  /** Whether the user has left the view as it was last fitted. */
  private isFitted = false;
  /** The direction that the tags were placed for. */
  private readonly arranged = new Quaternion();
  private picking?: { faces: Set<string>; changed: () => void };

  /** With `placed`, a tag can be dragged apart from its annotation. */
  constructor(private readonly given: Scene, private readonly choose: (choice: Choice) => void, private readonly placed?: (place: Place) => void) {
    this.solid = new Solid(given.bodies);
    this.outline = this.solid.outline();
    this.scene = this.annotate();
    const label = "The part in 3D. Arrow keys turn it, with Shift they pan, plus and minus zoom, F fits.";
    this.element = html("div", { class: "stage", tabindex: 0, role: "application", "aria-label": label }, [this.solid.canvas, this.overlay]);
    control(this.element, this.camera, this.solid.middle, {
      moved: () => {
        this.isFitted = false;
        this.moved();
      },
      fit: () => this.fit(),
      clicked: (at, isAdding) => {
        const face = this.solid.pick(this.camera, at);
        if (!this.picking) return choose(face ? this.choiceOf(face, isAdding) : null);
        if (face && !this.picking.faces.delete(face.face.id)) this.picking.faces.add(face.face.id);
        this.refresh();
        this.picking.changed();
      },
    });
    new ResizeObserver(() => {
      const isResized = this.camera.width !== this.element.clientWidth || this.camera.height !== this.element.clientHeight;
      if (isResized && this.isFitted) this.fit();
      else this.redraw();
    }).observe(this.element);
  }

  /** Takes in the contents as they are now, and keeps the camera. */
  load(): void {
    const { camera } = this;
    const [turn, centre, scale, wasFitted] = [camera.turn.clone(), camera.centre.clone(), camera.scale, this.isFitted];
    this.scene = this.annotate();
    this.view = this.scene.views.find((view) => view === this.view) ?? this.scene.views.findLast(({ name }) => name === this.view?.name) ?? null;
    this.display.hiddenRows.clear();
    this.display.instances.clear();
    [this.choice, this.lit] = [null, lighting(null)];
    camera.turn.copy(this.arranged);
    this.arrange();
    camera.turn.copy(turn);
    camera.centre.copy(centre);
    [camera.scale, this.isFitted] = [scale, wasFitted];
    this.draw(false);
    // A tag may have grown past the edge.
    if (wasFitted && this.shown.some((one) => one.isLegible && one.tags.some((tag) => !this.isOnScreen(one, one.tagBox(tag))))) this.fit();
  }

  pickFaces(faces?: Set<string>, changed = (): void => undefined): void {
    this.picking = faces && { faces, changed };
    this.element.classList.toggle("picking", !!faces);
    this.refresh();
  }

  /** `null` shows every annotation, from the direction that the view has now. */
  showView(view: SavedView | null): void {
    this.view = view;
    const facing = this.annotations.find(({ drawing }) => drawing === this.scene.drawings[view?.drawings[0] ?? -1]);
    if (view?.camera) this.camera.look(vector(view.camera.towardsReader), vector(view.camera.up));
    else if (facing) this.camera.look(facing.normal, facing.up);
    this.section(view?.section ?? [], view?.cutsIntersection ?? false, view?.name ?? "");
    this.arrange();
    this.onViewChange();
  }

  lookFrom(towardsReader: Vector3, up: Vector3): void {
    this.camera.look(towardsReader, up);
    this.arrange();
  }

  section(planes: Plane[], isIntersection: boolean, name: string): void {
    this.cut = { planes, name };
    this.solid.section(planes, isIntersection);
    this.moved();
  }

  /** That face, with the one before it if the user is measuring. */
  choiceOf(face: PlacedFace, isAdding: boolean): Choice {
    return { kind: "faces", faces: (isAdding || this.display.isMeasuring) && this.lastFace ? [this.lastFace, face] : [face] };
  }

  /** With `reveals`, it goes to a view in which the choice can be read. */
  show(choice: Choice, reveals: boolean): void {
    [this.choice, this.lit] = [choice, lighting(choice)];
    // By keyboard, the way from one face to the next is through a row.
    if (choice?.kind === "faces") this.lastFace = choice.faces.at(-1);
    else if (!choice || !this.display.isMeasuring) this.lastFace = undefined;
    const own = this.annotations.filter((annotation) => this.toneOf(annotation) === "chosen");
    const [first] = own;
    if (reveals && first && choice?.kind !== "faces" && !own.some((one) => this.isInView(one) && this.shown.includes(one) && one.isLegible)) {
      const index = this.scene.drawings.indexOf(first.drawing);
      const views = this.scene.views.filter((view) => view.drawings.includes(index)).sort((a, b) => a.drawings.length - b.drawings.length);
      this.showView(views[0] ?? null);
      if (!first.isLegible) this.lookFrom(first.normal, first.up);
    }
    this.refresh();
    if (reveals && own.length && !own.some((one) => this.isOnScreen(one))) this.fit();
  }

  isInstanceShown(instance: Instance): boolean {
    return this.display.instances.get(instance) ?? (this.display.hasAllInstances || this.lit.instances.some(([, own]) => own === instance));
  }

  /** Applies the display settings and the choice. */
  refresh(): void {
    const { hiddenGroups, isChosenOnly } = this.display;
    this.shown = this.annotations.filter((annotation) => {
      const [tone, { rows }] = [this.choice && this.toneOf(annotation), annotation];
      const isOff = rows.length ? rows.some((row) => this.isHidden(row)) : hiddenGroups.has(groupOf(annotation));
      return !isOff && (!!tone || (this.isInView(annotation) && !isChosenOnly));
    });
    for (const annotation of this.shown) {
      annotation.element.setAttribute("data-tone", this.toneOf(annotation) ?? (this.choice ? "dim" : ""));
      this.drawTags(annotation);
      for (const { row, element } of annotation.tags) element.setAttribute("data-tone", this.lit.rows.get(row) ?? "");
    }
    const lit = (annotation: Annotation): number => Number(!!this.toneOf(annotation));
    // A frame may stand within a note, whose backing must not cover it.
    const area = ({ box: [left, top, right, bottom] }: Annotation): number => (right - left) * (bottom - top);
    this.overlay.replaceChildren(...this.shown.toSorted((a, b) => lit(a) - lit(b) || area(b) - area(a)).map(({ element }) => element), this.marks);
    this.placeInstances();
    this.solid.highlight(this.picking ? new Map([...this.picking.faces].map((id) => [id, "chosen"])) : this.lit.entities);
    this.draw();
  }

  fit(): void {
    this.draw(false);
    const legible = this.shown.filter((annotation) => annotation.isLegible);
    const boxes = legible.flatMap((one) => [one.box, ...one.tags.map((tag) => one.tagBox(tag))].flatMap((box) => one.onScreen(box)));
    this.camera.frame([...this.outline.map((point) => this.camera.project(point)), ...boxes]);
    this.isFitted = true;
    this.draw();
  }

  redraw(): void {
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => this.isDrawPending && this.draw());
  }

  private annotate(): Scene {
    const [scene, annotations] = annotate(this.given, this.solid);
    this.annotations = annotations;
    for (const annotation of annotations) this.makeLive(annotation);
    return scene;
  }

  private moved(): void {
    this.redraw();
    clearTimeout(this.settling);
    if (!this.instances.length) return;
    this.settling = setTimeout(() => {
      this.placeInstances();
      this.redraw();
    }, SETTLING);
  }

  private isHidden(row: Row): boolean {
    return row.isRetired || this.display.hiddenRows.has(row) || this.display.hiddenGroups.has(row.group);
  }

  private isOnScreen(annotation: Annotation, box = annotation.box): boolean {
    return annotation.onScreen(box).every(([x, y]) => x >= 0 && y >= 0 && x <= this.camera.width && y <= this.camera.height);
  }

  /** Each on a point of its faces that can be seen from here, if one is found. */
  private placeInstances(): void {
    const rows = this.display.hiddenSymbols.has("tag") || this.picking ? [] : contents.rows.filter((row) => !this.isHidden(row));
    const [lit, towardsReader] = [new Set(this.lit.instances.map(([, instance]) => instance)), this.camera.axis(0, 0, 1)];
    const all = rows.flatMap((row) => row.instances.filter((one) => this.isInstanceShown(one)).map((instance) => ({ row, instance, isLit: lit.has(instance) })));
    const shown = all.sort((a, b) => Number(b.isLit) - Number(a.isLit)).slice(0, MAX_INSTANCE_TAGS);
    this.instances = shown.flatMap(({ row, instance, isLit }) => {
      const points = this.solid.pointsOn(instance.entities, towardsReader);
      const seen = points.slice(0, Math.max(2, SIGHTINGS / shown.length)).find((point) => this.solid.isSeen(point, towardsReader));
      const point = seen ?? points[0] ?? (instance.position && vector(instance.position).applyMatrix4(this.solid.placementOf(row.part)));
      return point ? [{ instance, point, isHidden: !seen, isLit }] : [];
    });
  }

  private draw(hasSolid = true): void {
    const { camera, cut } = this;
    this.isDrawPending = false;
    [camera.width, camera.height] = [Math.max(this.element.clientWidth, 1), Math.max(this.element.clientHeight, 1)];
    if (hasSolid) this.solid.render(camera);
    for (const annotation of this.shown) annotation.draw(camera);
    const planes = cut.planes.map((plane) => cuttingPlane(camera, plane, cut.name, this.outline));
    this.marks.replaceChildren(...planes, ...instanceTags(camera, this.instances), axes(camera));
  }

  /** Places the tags for the direction that the view has now, with every annotation of the view in mind. */
  private arrange(): void {
    this.arranged.copy(this.camera.turn);
    this.shown = this.annotations.filter((annotation) => this.isInView(annotation));
    this.solid.highlight(new Map());
    this.fit();
    const { width, height } = this.camera;
    const picture = html("canvas", { width, height }).getContext("2d");
    picture?.drawImage(this.solid.canvas, 0, 0, width, height);
    const others = this.annotations.filter((annotation) => !this.isInView(annotation));
    if (picture) {
      const part = picture.getImageData(0, 0, width, height);
      placeTags(this.shown, part);
      // One from another view shows when it is chosen.
      for (const annotation of others) {
        annotation.draw(this.camera);
        placeTags([annotation], part);
      }
    }
    this.fit();
    this.refresh();
  }

  private isInView({ drawing }: Annotation): boolean {
    return this.view?.drawings.some((index) => this.scene.drawings[index] === drawing) ?? true;
  }

  private toneOf({ drawing, rows }: Annotation): Tone | undefined {
    const datum = datumOf(drawing);
    const isOnFace = this.choice?.kind === "faces" && this.choice.faces.some(({ face }) => drawing.entities.includes(face.id));
    if (drawing === this.lit.drawing || (isOnFace && !rows.length)) return "chosen";
    const tones = rows.map((row) => this.lit.rows.get(row));
    const tone = GRADES.findLast((grade) => tones.includes(grade)) ?? tones.find(Boolean) ?? (datum && this.lit.datums.get(datum));
    return tone === "related" ? "chosen" : tone;
  }

  private makeLive(annotation: Annotation): void {
    const { element, drawing, rows, tags } = annotation;
    element.addEventListener("pointerdown", (press) => {
      if (press.button !== 0) return;
      press.stopPropagation();
      const tag = tags.find((one) => one.element.contains(press.target as Node));
      const row = tag?.row ?? (rows.length === 1 ? rows[0] : undefined);
      const datum = rows.length ? undefined : datumOf(drawing);
      const choice: Choice = row ? { kind: "row", row } : datum ? { kind: "datum", datum, target: drawing.targets[0] } : { kind: "drawing", drawing, rows };
      const [key] = keysOf(annotation);
      const move = (dx: number, dy: number): void => {
        if (tag && key && this.placed) {
          annotation.dragTags(dx, dy);
          this.drawTags(annotation);
        } else annotation.drag(this.camera, dx, dy);
        this.redraw();
      };
      track(press, move, (isClick) => {
        if (isClick) this.choose(choice);
        else if (key) this.placed?.({ ...key, ...annotation.place });
      });
    });
  }

  private drawTags(annotation: Annotation): void {
    annotation.drawTags((kind) => !this.display.hiddenSymbols.has(kind), this.display.hasUuids);
  }
}
