//! Adds a glyph to a sheet for each letter or symbol that its paths draw.

use std::ops::Range;

use hextag_sheet::{DrawnPath, Glyph, GlyphSource, Sheet};
use kurbo::{BezPath, Point, Rect, Shape};

use crate::circled_letters::find_circled_letters;
use crate::classifier::Classifier;
use crate::context::{read_word, rule_out_strokes_as_ones};
use crate::figures::Figures;
use crate::frame_symbols::find_frame_symbols;
use crate::lettering::{find_lone_letters, find_words};
use crate::marks::find_marks;
use crate::polygons::subpaths;
use crate::row::{Row, is_hidden, rows_of_glyphs};
use crate::shape_ids::ShapeIds;
use crate::spacing::{Spacing, find_walls, measure_spacings};
use crate::straight_lines::{StraightLines, SubpathId};
use crate::surface_finish::find_check_marks;
use crate::text_styles::TextStyles;
use crate::unknown_rows::{find_unknown_letters, find_unknown_rows};
use crate::workspace::Workspace;

/// Keeps what the sheets of one drawing have in common.
pub(crate) struct DrawnGlyphReader {
    classifier: Classifier,
    styles: TextStyles,
    shape_ids: ShapeIds,
}

impl DrawnGlyphReader {
    pub fn new(sheets: &[Sheet]) -> Self {
        Self {
            classifier: Classifier::new(sheets),
            styles: TextStyles::default(),
            shape_ids: ShapeIds::default(),
        }
    }

    pub fn read(&mut self, sheet: &mut Sheet) {
        let mut work = Workspace {
            figures: Figures::new(sheet),
            lines: StraightLines::new(sheet),
            rows: rows_of_glyphs(&sheet.glyphs, |glyph| !is_hidden(glyph)),
            tried_figures: Default::default(),
            classifier: &mut self.classifier,
        };
        // The surest readings come first, so that a guess cannot take their figures.
        find_words(&mut work, &mut self.styles);
        let mut check_marks = find_check_marks(&mut work, 0);
        find_frame_symbols(&mut work, 0);
        for takes_plain in [false, true] {
            let first_new_row = work.rows.len();
            find_lone_letters(&mut work, &self.styles, takes_plain);
            check_marks.extend(find_check_marks(&mut work, first_new_row));
            find_frame_symbols(&mut work, first_new_row);
            if !takes_plain || work.rows.len() > first_new_row {
                find_circled_letters(&mut work, sheet.size);
            }
            find_marks(&mut work, takes_plain);
        }
        find_unknown_rows(&mut work, &self.styles);
        find_unknown_letters(&mut work, &self.styles);

        let Workspace { figures, mut rows, lines, .. } = work;
        let mut subpath_ids = Vec::new();
        rule_out_strokes_as_ones(&mut rows);
        for row in rows.iter_mut().filter(|row| row.pen.is_some()) {
            find_walls(row, &lines);
        }
        let spacings = measure_spacings(&rows);
        for (row, spacing) in rows.iter_mut().zip(spacings) {
            if row.pen.is_some() {
                for word in spacing.words(&row.cells) {
                    read_word(&mut row.cells[word], spacing.digit_width);
                }
                spacing.doubt_gaps_in_numbers(&mut row.cells);
            }
            self.add_glyphs(sheet, &figures, row, spacing);
            for &index in row.cells.iter().flat_map(|cell| &cell.figures) {
                subpath_ids.extend(&figures.all[index].subpath_ids);
            }
        }
        for mark in check_marks {
            sheet.glyphs.push(mark.glyph);
            subpath_ids.extend(mark.subpath_ids);
        }
        mark_paths(&mut sheet.paths, subpath_ids);
    }

    fn add_glyphs(&mut self, sheet: &mut Sheet, figures: &Figures, row: &Row, spacing: Spacing) {
        let baseline = row.baseline;
        for (cell, Range { start, end }) in row.cells.iter().zip(spacing.boxes(&row.cells)) {
            let Some(&first) = cell.figures.first() else { continue };
            let own_figures = || cell.figures.iter().map(|&index| &figures.all[index]);
            let upright = Rect::new(cell.bounds.x0, 0.0, cell.bounds.x1, 1.0);
            let bounds = own_figures()
                .fold(baseline.sheet_bounds(upright), |all, figure| all.union(figure.bounds));
            let pattern = cell.shape.as_ref().map(|shape| &shape.pattern);
            let points = own_figures().flat_map(|figure| figure.points());
            let glyph = Glyph {
                character: cell.character,
                origin: baseline.to_sheet() * Point::new(start, 0.0),
                direction: baseline.direction,
                cap_height: baseline.cap_height,
                advance: (end - start).max(0.05) * baseline.cap_height,
                bounds,
                source: GlyphSource::Paths,
                is_uncertain: cell.is_uncertain,
                shape_id: Some(self.shape_ids.id_of(cell.character, pattern, points)),
                layer_name: sheet.paths[figures.all[first].subpath_ids[0].0].layer_name.clone(),
            };
            // A font's letter in a drawn circle keeps its place in the order of the text.
            match cell.glyph_index {
                Some(index) => sheet.glyphs[index] = glyph,
                None => sheet.glyphs.push(glyph),
            }
        }
    }
}

/// Marks the subpaths that draw glyphs. Where a path has others too, they move to a path of their own.
fn mark_paths(paths: &mut Vec<DrawnPath>, mut subpath_ids: Vec<SubpathId>) {
    subpath_ids.sort_unstable();
    subpath_ids.dedup();
    for ids in subpath_ids.chunk_by(|a, b| a.0 == b.0) {
        let path = &mut paths[ids[0].0];
        if subpaths(path.path.elements()).filter(|subpath| subpath.len() > 1).count() <= ids.len() {
            path.is_part_of_glyph = true;
            continue;
        }
        let (mut glyph_path, mut other_path) = (BezPath::new(), BezPath::new());
        for (subpath, number) in subpaths(path.path.elements()).zip(1..) {
            let is_glyph = ids.binary_search(&(ids[0].0, number)).is_ok();
            if is_glyph { &mut glyph_path } else { &mut other_path }
                .extend(subpath.iter().copied());
        }
        (path.bounds, path.path) = (other_path.bounding_box(), other_path);
        let bounds = glyph_path.bounding_box();
        let glyph_path =
            DrawnPath { path: glyph_path, bounds, is_part_of_glyph: true, ..path.clone() };
        paths.push(glyph_path);
    }
}
