// Assembles the 3D page, and passes each selection to all of its panels.

import { Vector3 } from "three";

import { html } from "../shared/dom";
import type { FacePicking, HostedPage, PageHost } from "../shared/hosting";
import type { Contents, Scene } from "../shared/pageTypes";
import { CharacteristicList } from "./characteristicList";
import { DetailsPanel } from "./detailsPanel";
import { pageContents } from "./embeddedData";
import { Highlights } from "./highlights";
import { createNotesPanel } from "./notesPanel";
import { qualifiedTag, type Selection, selectionForTag } from "./selection";
import { activeShading, createShadingPicker } from "./shading";
import { createToolbar, toolbarContentKey } from "./toolbar";
import { Viewport } from "./viewport";
import { button, hintParagraph, tabBar } from "./widgets";

/** For example, "2 not read, 1 warning". It is empty if there is nothing to report. */
function problemSummary(): string {
  const unreadCount = pageContents.unread.length;
  const warningCount = pageContents.cautions.length;
  const phrases = [];
  if (unreadCount) phrases.push(`${unreadCount} not read`);
  if (warningCount) phrases.push(`${warningCount} ${warningCount === 1 ? "warning" : "warnings"}`);
  return phrases.join(", ");
}

function createHeader(onShowProblems: () => void, onShadingChange: () => void): HTMLElement {
  const problems = problemSummary();
  const outcomesInLegend = pageContents.isCompared ? ["added", "changed"] : [];
  return html("header", {}, [
    html("h1", {}, [pageContents.title]),
    ...outcomesInLegend.map((outcome) => html("span", { class: `badge ${outcome}` }, [outcome])),
    ...createShadingPicker(onShadingChange),
    html("span", { class: "flexible-space" }),
    problems ? button(problems, onShowProblems, { class: "attention" }) : null,
  ]);
}

export class Page implements HostedPage {
  readonly contents = pageContents;
  private selection: Selection = null;
  private readonly viewport: Viewport | null;
  private readonly list: CharacteristicList;
  private readonly details: DetailsPanel;
  private readonly notesContainer = html("div", { class: "panels" });
  private readonly tabs: ReturnType<typeof tabBar>;
  private header = html("header");
  private toolbar: HTMLElement = html("div");
  private toolbarKey = "";

  /** `host` is set if the page is in a frame of the workbench. */
  constructor(
    private readonly scene: Scene,
    private readonly host?: PageHost,
  ) {
    const selectAndReveal = (selection: Selection): void => this.selectAndReveal(selection);
    const viewport = this.createViewport();
    this.viewport = viewport;
    this.list = new CharacteristicList(
      selectAndReveal,
      host?.editor && ((): void => this.reportSelectionToHost()),
      host?.editor?.onCorrect,
    );
    this.details = new DetailsPanel(
      viewport,
      selectAndReveal,
      host?.editor && ((row): void => this.list.editRow(row)),
    );
    this.tabs = tabBar([
      { label: "Characteristics", panel: this.list.element },
      { label: "Notes and data", panel: this.notesContainer },
    ]);

    document.body.classList.toggle("hosted", !!host);
    document.body.classList.toggle("model-only", !!host && !host.editor && !!viewport);
    document.body.replaceChildren(
      ...(pageContents.marking ? [html("p", { class: "marking" }, [pageContents.marking])] : []),
      this.header,
      html("main", { class: viewport ? null : "without-model" }, [
        viewport && html("div", { class: "viewer" }, [this.toolbar, viewport.element]),
        html("aside", {}, [
          html("div", { class: "panels" }, [
            this.tabs.element,
            this.list.element,
            this.notesContainer,
          ]),
          this.details.element,
        ]),
      ]),
    );
    this.tabs.open(this.list.element);
    this.rebuildPanels();
    if (viewport) showInitialView(viewport);
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.select(null);
      host?.editor?.onKeyDown(event);
    });
  }

  get hasModel(): boolean {
    return !!this.viewport;
  }

  update(newContents: Contents): void {
    const previousSelection = this.selection;
    Object.assign(pageContents, newContents);
    this.viewport?.reloadContents();
    this.rebuildPanels();
    // The rows are new objects now, so the selected one is looked up again.
    this.select(
      previousSelection?.kind === "row"
        ? selectionForTag(qualifiedTag(previousSelection.row, previousSelection.instance))
        : null,
    );
  }

  selectTag(tag: string): void {
    const selection = tag ? selectionForTag(tag) : null;
    this.selectAndReveal(selection);
    if (tag && !selection)
      this.details.element.prepend(hintParagraph(`${tag} was not found in this model.`));
  }

  selectAnnotation(annotationId: string): void {
    const row = pageContents.rows.find(
      ({ isRetired, annotations }) =>
        !isRetired && annotations.some(({ id }) => id === annotationId),
    );
    const graphic = this.scene.drawings.find(({ annotations }) =>
      annotations.includes(annotationId),
    );
    if (row) this.selectAndReveal({ kind: "row", row });
    else if (graphic) this.selectAndReveal({ kind: "graphic", graphic, rows: [] });
    else this.selectAndReveal(null);
  }

  setFacePicking(picking: FacePicking | undefined): void {
    this.viewport?.setFacePicking(picking);
  }

  checkRows(uuids: string[]): void {
    this.list.checkOnly(uuids);
  }

  setListOnly(isListOnly: boolean): void {
    const wasListOnly = document.body.classList.contains("list-only");
    document.body.classList.toggle("list-only", isListOnly);
    // The view learns its new size only after the next frame has been laid out.
    if (wasListOnly && !isListOnly)
      requestAnimationFrame(() => requestAnimationFrame(() => this.viewport?.fit()));
  }

  private createViewport(): Viewport | null {
    if (!this.scene.bodies.length) return null;
    try {
      return new Viewport(
        this.scene,
        (selection) => this.select(selection),
        this.host?.editor?.onMove,
      );
    } catch (error) {
      pageContents.cautions.unshift(
        `The 3D view cannot be shown. This browser may not support WebGL. ${String(error)}`,
      );
      return null;
    }
  }

  /** Rebuilds everything outside the 3D view that shows `pageContents`. */
  private rebuildPanels(): void {
    const { viewport } = this;
    const reapplySelection = (): void => this.select(this.selection);
    const reportShading = (): void => this.host?.editor?.onShadingChange(activeShading);
    const header = createHeader(
      () => this.tabs.open(this.notesContainer),
      () => {
        this.list.applyFilters();
        reapplySelection();
        reportShading();
      },
    );
    reportShading();
    this.header.replaceWith(header);
    this.header = header;
    if (viewport && toolbarContentKey(viewport) !== this.toolbarKey) {
      const toolbar = createToolbar(viewport, reapplySelection);
      this.toolbar.replaceWith(toolbar);
      this.toolbar = toolbar;
      this.toolbarKey = toolbarContentKey(viewport);
    }
    this.notesContainer.replaceChildren(
      createNotesPanel(this.scene.drawings, (selection) => this.selectAndReveal(selection)),
    );
    this.list.reloadContents();
  }

  /** Also changes the 3D view if the selection cannot be read in it. */
  private selectAndReveal(selection: Selection): void {
    this.select(selection, { reveal: true });
  }

  private select(selection: Selection, { reveal = false } = {}): void {
    this.selection = selection;
    this.viewport?.showSelection(selection, reveal);
    this.details.show(selection);
    this.list.showHighlights(new Highlights(selection));
    if (this.host) this.reportSelectionToHost();
    else putSelectionInAddress(selection);
  }

  private reportSelectionToHost(): void {
    const { selection } = this;
    const { checkedRows } = this.list;
    if (checkedRows.length || selection?.kind !== "row")
      this.host?.editor?.onSelect({ rows: checkedRows });
    else
      this.host?.editor?.onSelect({ rows: [selection.row], instanceTag: selection.instance?.tag });
  }
}

/** Shows the first saved view that has annotations, or else an isometric view. */
function showInitialView(viewport: Viewport): void {
  const { views, drawings: graphics } = viewport.scene;
  viewport.camera.lookFrom(new Vector3(1, -1, 1), new Vector3(0, 0, 1));
  viewport.showSavedView(
    views.find((view) => view.drawings.some((index) => graphics[index]?.annotations.length)) ??
      null,
  );
}

function putSelectionInAddress(selection: Selection): void {
  const address =
    selection?.kind === "row"
      ? `#${encodeURIComponent(qualifiedTag(selection.row, selection.instance))}`
      : location.href.split("#")[0];
  history.replaceState(null, "", address);
}
