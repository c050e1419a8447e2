//! Plots one entity of any type, with the blocks that it inserts.

use std::cell::Cell;

use hextag_diagnostic::Diagnostic;
use hextag_sheet::{PathPaint, UnreadContent, UnreadContentReason};
use kurbo::Affine;

use crate::codes;
use crate::curves::{curve_of, polyline};
use crate::dimension::{DimensionPicture, plot_dimension};
use crate::dimension_style::{DimensionStyle, Setting};
use crate::document::{Block, Document, Entity};
use crate::formatted_text::plain_text;
use crate::frame::plot_frame;
use crate::hatch::hatch_outline;
use crate::leaders::{plot_leader, plot_multileader};
use crate::lettering::Lettering;
use crate::plot::{Plot, THICK_LINE, THIN_LINE};
use crate::record::Record;
use crate::text_entities::{lines_of, plot_mtext, plot_text};

const MAX_BLOCK_DEPTH: usize = 32;
/// Entities and characters are counted each time that a block or a viewport repeats them.
const MAX_PLOTTED_COUNT: usize = 3_000_000;

/// These have no text, and say nothing about what is required.
const UNDRAWN_TYPES: [&str; 14] = [
    "POINT", "VIEWPORT", "XLINE", "RAY", "3DFACE", "3DSOLID", "BODY", "REGION", "MESH", "POLYLINE",
    "MLINE", "WIPEOUT", "LIGHT", "SEQEND",
];

pub(crate) struct Plotter<'a> {
    document: &'a Document<'a>,
    lettering: Lettering,
    plotted_count: Cell<usize>,
}

/// Where an entity is plotted.
#[derive(Clone, Copy, Default)]
pub(crate) struct PlotContext<'a> {
    pub is_in_paper_space: bool,
    /// The handles of the layers that a viewport hides.
    pub frozen_layer_handles: &'a [&'a str],
    pub block_depth: usize,
}

impl<'a> Plotter<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        Self { document, lettering: Lettering::new(), plotted_count: Cell::new(0) }
    }

    pub fn plot_entity(
        &self,
        entity: Entity<'a>,
        context: PlotContext,
    ) -> Result<Plot, Diagnostic> {
        let record = entity.record;
        self.count(record, 1 + record.groups.len() / 32 + entity.children.len())?;
        if !self.is_visible(record, context) {
            return Ok(Plot::default());
        }
        let (document, lettering) = (self.document, &self.lettering);
        let mut plot = Plot::default();
        match record.type_name {
            "MTEXT" => plot = plot_mtext(record, document, lettering),
            // Flag 1 hides an attribute. Only a constant one, with flag 2, is shown by its definition.
            "ATTRIB" if record.has_flag(70, 1) => {}
            "ATTDEF" if record.integer(70) & 3 != 2 => {}
            "TEXT" | "ATTRIB" | "ATTDEF" => plot = plot_text(record, document, lettering),
            "INSERT" | "ACAD_TABLE" => plot = self.plot_insert(entity, context)?,
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => {
                plot = self.plot_dimension(record, context)?
            }
            "TOLERANCE" => {
                plot = plot_frame(record, &DimensionStyle::of_entity(record, document), lettering)
            }
            "LEADER" => {
                plot = plot_leader(
                    &record.points(10),
                    DimensionStyle::of_entity(record, document).size(Setting::ArrowSize),
                )
            }
            "MULTILEADER" | "MLEADER" => plot = plot_multileader(record, lettering),
            "SOLID" | "TRACE" => {
                let last_corner = record.stated_point(13).unwrap_or(record.point(12));
                let mut outline =
                    polyline(&[record.point(10), record.point(11), last_corner, record.point(12)]);
                outline.close_path();
                plot.paths.push((record.object_to_world() * outline, PathPaint::Fill));
            }
            "HATCH" if record.integer(70) == 1 => {
                plot.paths.push((hatch_outline(record), PathPaint::Fill))
            }
            "HATCH" => plot.add_stroke(hatch_outline(record), THIN_LINE),
            type_name => match curve_of(entity) {
                Some(curve) => plot.paths.push((curve, self.stroke_of(record))),
                None if UNDRAWN_TYPES.contains(&type_name) => {}
                None => add_unread(&mut plot, UnreadContentReason::UnknownObject),
            },
        }
        plot.paths.retain(|(path, _)| path.elements().len() > 1 && path.is_finite());
        if !matches!(record.type_name, "INSERT" | "ACAD_TABLE") {
            self.count(record, plot.glyphs.len())?;
        }
        Ok(plot)
    }

    fn count(&self, record: &Record, count: usize) -> Result<(), Diagnostic> {
        self.plotted_count.set(self.plotted_count.get().saturating_add(count));
        if self.plotted_count.get() > MAX_PLOTTED_COUNT {
            let message = format!(
                "the drawing has more than {MAX_PLOTTED_COUNT} lines and characters, which is the limit"
            );
            return Err(
                Diagnostic::error(codes::FILE_TOO_COMPLEX, message).at_line(record.line_number)
            );
        }
        Ok(())
    }

    /// What is on a layer that is off, frozen or not plotted is not on the printed drawing.
    fn is_visible(&self, record: &Record, context: PlotContext) -> bool {
        let layer_name = record.name(8);
        // Within a block, layer 0 stands for the layer of the insert.
        let is_inherited = context.block_depth > 0 && layer_name == "0";
        let layer = self.document.table_entry("LAYER", layer_name).filter(|_| !is_inherited);
        let is_layer_hidden = layer.is_some_and(|layer| {
            layer.integer(62) < 0
                || layer.has_flag(70, 1)
                || layer.number(290) == Some(0.0)
                || context.frozen_layer_handles.contains(&layer.text(5).trim())
        });
        record.integer(60) != 1 && !is_layer_hidden
    }

    fn stroke_of(&self, record: &Record) -> PathPaint {
        let mut line_type_name = record.name(6);
        if matches!(line_type_name.as_str(), "" | "BYLAYER") {
            let layer = self.document.table_entry("LAYER", record.name(8));
            line_type_name = layer.map(|layer| layer.name(6)).unwrap_or_default();
        }
        let line_type = self.document.table_entry("LTYPE", line_type_name);
        let is_dashed = line_type.is_some_and(|line_type| line_type.integer(73) > 1);
        PathPaint::Stroke { width: if is_dashed { THIN_LINE } else { THICK_LINE }, is_dashed }
    }

    fn plot_block(&self, block: &Block<'a>, context: PlotContext) -> Result<Plot, Diagnostic> {
        if context.block_depth == MAX_BLOCK_DEPTH {
            let message = format!(
                "block {} contains itself, or is nested more than {MAX_BLOCK_DEPTH} deep",
                block.record.text(2)
            );
            return Err(Diagnostic::error(codes::FILE_TOO_COMPLEX, message)
                .at_line(block.record.line_number));
        }
        let mut plot = Plot::default();
        for &entity in &block.entities {
            plot.append(self.plot_entity(
                entity,
                PlotContext { block_depth: context.block_depth + 1, ..context },
            )?);
        }
        Ok(plot)
    }

    fn plot_insert(
        &self,
        Entity { record, children }: Entity<'a>,
        context: PlotContext,
    ) -> Result<Plot, Diagnostic> {
        let mut plot = Plot::default();
        // Flag 4 marks a reference to another file, which is never opened.
        let Some(block) =
            self.document.blocks.get(&record.name(2)).filter(|block| !block.record.has_flag(70, 4))
        else {
            add_unread(&mut plot, UnreadContentReason::MissingObject);
            return Ok(plot);
        };
        let position = Affine::translate(record.point(10).to_vec2());
        if record.type_name == "ACAD_TABLE" {
            let rotation = Affine::rotate(record.point(11).to_vec2().atan2());
            return Ok(self.plot_block(block, context)?.transformed(position * rotation));
        }
        let [x_scale, y_scale] =
            [41, 42].map(|code| record.number(code).filter(|scale| *scale != 0.0).unwrap_or(1.0));
        let [column_spacing, row_spacing] = [44, 45].map(|code| record.number(code).unwrap_or(0.0));
        let to_world = record.object_to_world() * position * Affine::rotate(record.radians(50));
        let from_block = Affine::scale_non_uniform(x_scale, y_scale)
            * Affine::translate(-block.record.point(10).to_vec2());
        for column in 0..record.integer(70).max(1) {
            for row in 0..record.integer(71).max(1) {
                self.count(record, 1)?;
                let offset =
                    Affine::translate((column as f64 * column_spacing, row as f64 * row_spacing));
                plot.append(
                    self.plot_block(block, context)?.transformed(to_world * offset * from_block),
                );
            }
        }
        for record in children {
            plot.append(self.plot_entity(Entity { record, children: &[] }, context)?);
        }
        Ok(plot)
    }

    fn plot_dimension(
        &self,
        record: &'a Record<'a>,
        context: PlotContext,
    ) -> Result<Plot, Diagnostic> {
        let mut picture = None;
        if let Some(block) = self.document.blocks.get(&record.name(2)) {
            let mut plot = self.plot_block(block, context)?;
            for (_, paint) in &mut plot.paths {
                if let PathPaint::Stroke { width, .. } = paint {
                    *width = THIN_LINE;
                }
            }
            let text_entities = block
                .entities
                .iter()
                .filter(|entity| matches!(entity.record.type_name, "TEXT" | "MTEXT"));
            let texts =
                text_entities.map(|entity| plain_text(&lines_of(entity.record, self.document)));
            picture = Some(DimensionPicture {
                plot,
                texts: texts.filter(|text| !text.is_empty()).collect(),
            });
        }
        let style = DimensionStyle::of_entity(record, self.document);
        let mut plot =
            plot_dimension(record, &style, picture, &self.lettering, context.is_in_paper_space);
        if plot.bounds().is_none() {
            add_unread(&mut plot, UnreadContentReason::UnknownObject);
        }
        Ok(plot)
    }
}

fn add_unread(plot: &mut Plot, reason: UnreadContentReason) {
    plot.unread_contents.push(UnreadContent { reason, bounds: None });
}
