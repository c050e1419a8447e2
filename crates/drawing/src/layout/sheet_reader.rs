//! Takes the text of one sheet into items, from what is surest to what is left over.

use hextag_callout::states_general_tolerances;
use hextag_model::ReviewReason;
use hextag_notes::is_callout_text;
use hextag_sheet::{GlyphSource, Sheet};
use kurbo::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::border::{Border, is_margin_text, read_border};
use super::enclosures::{Enclosure, EnclosureFinder, EnclosureShape};
use super::grids::find_grids;
use super::item_lists::take_item_lists;
use super::line_work::LineWork;
use super::notes::{
    has_general_statement, is_point_label, read_caption, read_note_list, read_paragraphs,
};
use super::outlines::find_outlines;
use super::phrases::{has_requirement_word, is_watermark};
use super::rects::{grid_of, has_overlap};
use super::sheet_text::{SheetText, is_horizontal};
use super::text_blocks::{TextBlock, find_text_blocks};
use super::text_lines::{TextLine, text_of_lines};
use super::title_block::{MAX_TITLE_CELLS, is_title_block, read_title_block};
use super::title_facts::TitleFacts;
use super::tolerance_text::take_tolerance_cells;
use super::unreadable::add_unreadable_parts;
use super::value_tables::{is_value_table, read_value_table};
use super::view_labels::{ViewLabel, is_direction_label, parse_view_label};
use super::views::{View, assign_views};
use crate::callouts::find_callouts;
use crate::found_callout::{CalloutRole, FoundCallout};
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, NoteKind, SheetItem};
use crate::stated_callouts::add_stated_callouts;
use crate::text_run::TextRun;
use crate::words::{
    has_digit, has_unknown_glyph, is_callout_symbol, is_whole_number, looks_like_callout,
    may_state_number, prose_word_count,
};

/// The height of 2.5 mm text, for a sheet that has none.
const DEFAULT_TEXT_HEIGHT: f64 = 7.0;

/// Everything on one sheet.
pub(crate) struct SheetLayout {
    pub page: Rect,
    pub border: Border,
    pub title_facts: TitleFacts,
    pub views: Vec<View>,
    pub items: Vec<SheetItem>,
    /// The usual height of the sheet's digits.
    pub text_height: f64,
    /// How many runs have a digit or an unknown glyph.
    pub number_count: usize,
}

struct SheetReader<'a> {
    sheet: &'a Sheet,
    line_work: &'a LineWork,
    text: SheetText<'a>,
    border: Border,
    facts: TitleFacts,
    has_title_block: bool,
    table_areas: Vec<Rect>,
    item_numbers: FxHashSet<String>,
    /// The symbol around each short run that has one.
    enclosures: FxHashMap<usize, Enclosure>,
    view_labels: Vec<(Rect, ViewLabel)>,
}

pub(crate) fn read_layout(sheet: &Sheet, runs: &[TextRun]) -> SheetLayout {
    let text_height = usual_text_height(sheet, runs);
    let line_work = LineWork::new(sheet, text_height);
    let mut text = SheetText::new(sheet, runs);
    for (index, _) in runs.iter().enumerate().filter(|(_, run)| is_watermark(&run.text)) {
        text.take_run(index, ItemContent::Ignored(IgnoredTextReason::LegalNotice));
    }
    let border = read_border(&line_work, &mut text);
    let mut reader = SheetReader {
        sheet,
        line_work: &line_work,
        text,
        border,
        facts: TitleFacts::default(),
        has_title_block: false,
        table_areas: Vec::new(),
        item_numbers: FxHashSet::default(),
        enclosures: FxHashMap::default(),
        view_labels: Vec::new(),
    };
    reader.read_tables();
    reader.find_enclosures();
    reader.read_sure_blocks();
    reader.read_enclosed_numbers();
    reader.read_callouts();
    let outlines = reader.find_outlines();
    reader.ignore_details_of_views(&outlines);
    let first_remaining = reader.text.items.len();
    reader.read_remaining_text();
    reader.doubt_callouts_beside_fragments(first_remaining);
    let mut items = reader.text.items;
    add_unreadable_parts(sheet, &line_work, &outlines, &mut items);
    let views = assign_views(outlines, &reader.view_labels, &mut items, text_height);
    let number_count = runs.iter().filter(|run| may_state_number(&run.text)).count();
    SheetLayout {
        page: sheet.size.to_rect(),
        border: reader.border,
        title_facts: reader.facts,
        views,
        items,
        text_height,
        number_count,
    }
}

fn usual_text_height(sheet: &Sheet, runs: &[TextRun]) -> f64 {
    let mut heights: Vec<f64> =
        runs.iter().filter(|run| has_digit(&run.text)).map(|run| run.cap_height).collect();
    heights.sort_unstable_by(f64::total_cmp);
    let median = heights.get(heights.len() / 2).copied().filter(|height| height.is_finite());
    let side = sheet.size.min_side().max(1.0);
    median.unwrap_or(DEFAULT_TEXT_HEIGHT).max(side / 500.0).min(side / 30.0)
}

impl SheetReader<'_> {
    fn space(&self) -> Rect {
        self.border.frame.unwrap_or(self.sheet.size.to_rect())
    }

    fn read_tables(&mut self) {
        let (text_height, tolerance) =
            (self.line_work.text_height, 2.0 * self.line_work.lines.tolerance);
        let mut title_cells = Vec::new();
        let mut hole_tags = FxHashSet::default();
        for mut grid in find_grids(self.line_work, self.border.frame, &self.text) {
            let (bounds, cell_count) = (grid.bounds(), grid.cells.len());
            self.item_numbers.extend(take_item_lists(
                &mut grid,
                tolerance,
                &mut self.text,
                &mut self.facts,
            ));
            if title_cells.len() < MAX_TITLE_CELLS
                && is_title_block(&grid, self.space(), self.text.runs, text_height)
            {
                title_cells.append(&mut grid.cells);
            } else if is_value_table(&grid, tolerance, &self.text) {
                let texts: Vec<&str> = grid.cells.iter().map(|cell| cell.text.as_str()).collect();
                if states_general_tolerances(&texts.join(" ")) {
                    take_tolerance_cells(&grid.cells, tolerance, &mut self.text);
                    grid.cells.retain(|cell| {
                        cell.run_indexes.iter().all(|&index| self.text.is_free(index))
                    });
                }
                hole_tags.extend(read_value_table(&grid, tolerance, &mut self.text));
            } else if grid.cells.len() == cell_count {
                continue;
            }
            self.table_areas.push(bounds);
        }
        self.has_title_block = !title_cells.is_empty();
        read_title_block(&title_cells, tolerance, &mut self.text, &mut self.facts);
        for index in self.text.free_run_indexes() {
            let run = &self.text.runs[index];
            let is_tag = hole_tags.contains(&run.text) && !is_whole_number(&run.text);
            if is_tag && !self.line_work.is_at_dimension_line(run) {
                self.text.take_run(index, ItemContent::Ignored(IgnoredTextReason::Label));
            }
        }
    }

    fn find_enclosures(&mut self) {
        let is_short = |run: &TextRun| {
            let text = run.text.trim_end_matches('.');
            is_horizontal(run)
                && (1..=3).contains(&text.len())
                && has_digit(text)
                && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        let mut indexes = self.text.free_run_indexes();
        indexes.retain(|&index| {
            let run = &self.text.runs[index];
            is_short(run) || self.item_numbers.contains(&run.text)
        });
        if indexes.is_empty() {
            return;
        }
        let finder = EnclosureFinder::new(self.line_work);
        for index in indexes {
            if let Some(enclosure) = finder.around(&self.text.runs[index]) {
                self.enclosures.insert(index, enclosure);
            }
        }
    }

    fn find_blocks(&self) -> (Vec<TextBlock>, FxHashSet<usize>) {
        let mut enclosed_runs: FxHashSet<usize> = self.enclosures.keys().copied().collect();
        // An item's balloon or a basic dimension may have words beside it too.
        enclosed_runs.retain(|index| {
            let bounds = self.enclosures[index].bounds;
            !self.line_work.is_at_leader(bounds, 0.0)
                && !self.line_work.has_arrowed_line_in(bounds.inflate(2.0, 2.0))
        });
        (find_text_blocks(&self.text, self.line_work, &enclosed_runs), enclosed_runs)
    }

    /// Reads the text that cannot be a callout.
    fn read_sure_blocks(&mut self) {
        let (blocks, enclosed_runs) = self.find_blocks();
        for mut block in blocks {
            let has_leader = |line: &TextLine| {
                self.line_work.is_at_leader(line.bounds, line.cap_height / 2.0)
                    || line
                        .run_indexes
                        .iter()
                        .any(|&index| self.line_work.is_at_dimension_line(&self.text.runs[index]))
            };
            let may_be_callout = block.lines.len() <= 4 && block.lines.iter().any(has_leader);
            if block.is_list && !(may_be_callout && block.lines.len() == 1) {
                read_note_list(&block, &enclosed_runs, &mut self.text, &mut self.facts);
                continue;
            }
            self.take_view_label(&mut block);
            if may_be_callout || block.lines.is_empty() {
                continue;
            }
            let is_caption =
                !self.has_title_block && read_caption(&block, &mut self.text, &mut self.facts);
            let is_prose = block.lines.len() >= 3
                && block.lines.iter().all(|line| prose_word_count(&line.text) >= 2);
            if !is_caption && (is_prose || has_general_statement(&block)) {
                read_paragraphs(&block.lines, &mut self.text, &mut self.facts);
            }
        }
    }

    /// Takes the lines at the top of a block that label a view.
    fn take_view_label(&mut self, block: &mut TextBlock) {
        let labels: Vec<ViewLabel> =
            block.lines.iter().map_while(|line| parse_view_label(&line.text)).collect();
        let Some(first) = labels.first() else { return };
        let label = ViewLabel {
            name: first.name.clone(),
            scale: labels.iter().find_map(|label| label.scale),
        };
        let lines: Vec<TextLine> = block.lines.drain(..labels.len()).collect();
        for line in &lines {
            self.text.ignore(&line.run_indexes, line.text.clone(), IgnoredTextReason::ViewLabel);
        }
        self.view_labels.push((lines[0].bounds, label));
    }

    fn read_enclosed_numbers(&mut self) {
        if self.enclosures.is_empty() {
            return;
        }
        let run_grid = grid_of(self.sheet.size, self.text.runs.iter().map(|run| run.bounds));
        let mut flag_shapes = Vec::new();
        for item in &self.text.items {
            if let ItemContent::Note(NoteKind::Numbered { number, is_flag_note: true }) =
                &item.content
            {
                let is_in_note =
                    |enclosure: &&Enclosure| item.bounds.contains(enclosure.bounds.center());
                flag_shapes.extend(
                    self.enclosures
                        .values()
                        .find(is_in_note)
                        .map(|enclosure| (number.clone(), enclosure.shape)),
                );
            }
        }
        let has_revisions = self.facts.listed_revision.is_some();
        for index in self.text.free_run_indexes() {
            let Some(&Enclosure { shape, bounds }) = self.enclosures.get(&index) else { continue };
            let run = &self.text.runs[index];
            let is_flag = flag_shapes.contains(&(run.text.clone(), shape))
                && !(shape == EnclosureShape::Rectangle
                    && self.line_work.is_at_dimension_line(run));
            // Some companies draw a symbol around the dimensions that matter most.
            let reach = 3.0 * run.cap_height;
            let is_other_value = |(other, _): (usize, Rect)| {
                other != index
                    && !self.enclosures.contains_key(&other)
                    && has_digit(&self.text.runs[other].text)
            };
            if self.line_work.has_dimension_line_through(bounds)
                && !run_grid.overlapping(bounds.inflate(reach, 0.0)).any(is_other_value)
            {
                continue;
            }
            let content = match shape {
                EnclosureShape::Oval
                    if !self.item_numbers.is_empty()
                        && self.line_work.is_at_leader(bounds, run.cap_height) =>
                {
                    ItemContent::Ignored(IgnoredTextReason::ItemBalloon)
                }
                _ if is_flag => ItemContent::Flag,
                EnclosureShape::Circle
                    if is_whole_number(&run.text) || self.item_numbers.contains(&run.text) =>
                {
                    ItemContent::Ignored(IgnoredTextReason::ItemBalloon)
                }
                EnclosureShape::Triangle if has_revisions => {
                    ItemContent::Ignored(IgnoredTextReason::RevisionMark)
                }
                // Its note may be on another sheet.
                EnclosureShape::Triangle | EnclosureShape::Polygon
                    if is_whole_number(&run.text) =>
                {
                    ItemContent::Flag
                }
                _ => continue,
            };
            self.text.take_run(index, content).bounds = bounds;
        }
    }

    fn read_callouts(&mut self) {
        let mut callouts = find_callouts(self.sheet, self.text.runs, &self.text.free_run_indexes());
        add_stated_callouts(&mut callouts, self.sheet, self.text.runs);
        let mut item_indexes = Vec::with_capacity(callouts.len());
        let mut item_count = self.text.items.len();
        for callout in &callouts {
            let is_kept = !is_free_text(callout);
            item_indexes.push(is_kept.then_some(item_count));
            item_count += usize::from(is_kept);
        }
        for (callout, _) in
            callouts.into_iter().zip(&item_indexes).filter(|(_, index)| index.is_some())
        {
            let size_above = callout.size_above.and_then(|index| *item_indexes.get(index)?);
            let is_item_number = callout.role == CalloutRole::LeaderNote
                && self.item_numbers.contains(&callout.text);
            let content = if is_item_number {
                ItemContent::Ignored(IgnoredTextReason::ItemBalloon)
            } else if callout.role == CalloutRole::LeaderNote && is_point_label(&callout.text) {
                ItemContent::Ignored(IgnoredTextReason::Label)
            } else {
                ItemContent::Callout { role: callout.role, size_above }
            };
            let item = self.text.take(&callout.run_indexes, callout.text, content);
            item.bounds = callout.bounds;
            item.anchors = callout.anchors;
            item.review = callout.review;
        }
    }

    /// Small features of a part may have been taken for characters, as a row of pins is for `111`.
    fn ignore_details_of_views(&mut self, outlines: &[Rect]) {
        let callouts = || self.text.items.iter().filter(|item| item.is_callout());
        let has_live_text =
            4 * callouts().filter(|item| item.is_read_by_shape).count() < callouts().count();
        for index in self.text.free_run_indexes() {
            let run = &self.text.runs[index];
            let is_drawn =
                |index: &usize| matches!(self.sheet.glyphs[*index].source, GlyphSource::Paths);
            let has_size_of_text =
                (0.5..2.0).contains(&(run.cap_height / self.line_work.text_height));
            let is_doubtful = run.is_uncertain
                || has_unknown_glyph(&run.text)
                || run.text.chars().all(|c| "1Iil".contains(c) || !c.is_alphanumeric());
            if is_doubtful
                && (has_live_text || !has_size_of_text)
                && !run
                    .text
                    .contains(|c: char| c.is_ascii_digit() && c != '1' || is_callout_symbol(c))
                && run.glyph_indexes.iter().all(is_drawn)
                && outlines.iter().any(|outline| outline.contains(run.bounds.center()))
            {
                self.text.take_run(index, ItemContent::Ignored(IgnoredTextReason::ViewDetail));
            }
        }
    }

    fn read_remaining_text(&mut self) {
        let (blocks, _) = self.find_blocks();
        for block in blocks {
            let whole_text = text_of_lines(&block.lines);
            if let [line] = &block.lines[..]
                && is_direction_label(&line.text)
            {
                self.text.ignore(
                    &line.run_indexes,
                    whole_text.clone(),
                    IgnoredTextReason::ViewLabel,
                );
                self.view_labels.push((line.bounds, ViewLabel { name: whole_text, scale: None }));
            } else if is_margin_text(&whole_text, block.bounds, &self.border)
                && !has_requirement_word(&whole_text)
            {
                for line in &block.lines {
                    self.text.ignore(
                        &line.run_indexes,
                        line.text.clone(),
                        IgnoredTextReason::Border,
                    );
                }
            } else {
                read_paragraphs(&block.lines, &mut self.text, &mut self.facts);
            }
        }
    }

    /// A count or a word such as `THRU` that no callout has taken is missing from one near it.
    fn doubt_callouts_beside_fragments(&mut self, first_remaining: usize) {
        let (taken, remaining) = self.text.items.split_at_mut(first_remaining);
        let reach = 1.5 * self.line_work.text_height;
        let fragments = remaining.iter().filter(|item| {
            // A count may have its noun on the next line.
            is_callout_text(&item.text) || is_callout_text(&format!("{} SURFACES", item.text))
        });
        let areas =
            grid_of(self.sheet.size, fragments.map(|item| item.bounds.inflate(reach, reach)));
        for item in taken.iter_mut().filter(|item| item.is_callout()) {
            if has_overlap(&areas, item.bounds) {
                item.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
            }
        }
    }

    fn find_outlines(&self) -> Vec<Rect> {
        let text_height = self.line_work.text_height;
        let tables = self.table_areas.iter().map(|area| area.inflate(text_height, text_height));
        let symbols =
            self.text.items.iter().map(|item| item.bounds.inflate(text_height, text_height));
        let other_areas = grid_of(self.sheet.size, tables.chain(symbols));
        let space = self.space().inset(-2.0 * self.line_work.lines.tolerance);
        // A shaded view may be a picture, and so may a logo.
        let is_in_table =
            |image: &Rect| self.table_areas.iter().any(|area| area.contains(image.center()));
        let mut pictures: Vec<Rect> =
            self.sheet.images.iter().map(|image| image.intersect(space)).collect();
        pictures.retain(|image| {
            !is_in_table(image) && (f64::EPSILON..0.8).contains(&(image.area() / space.area()))
        });
        find_outlines(self.line_work, space, &other_areas, &pictures)
    }
}

/// Whether a callout is only words with a number among them, that nothing ties to the part.
fn is_free_text(callout: &FoundCallout) -> bool {
    callout.review == Some(ReviewReason::NoDimensionLine)
        && callout.anchors.is_empty()
        && !looks_like_callout(&callout.text)
}
