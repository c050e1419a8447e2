//! Chooses the sheets of a drawing: each paper space layout that is in use, and model space unless
//! the layouts show all of its text.

use hextag_diagnostic::Diagnostic;
use kurbo::{Affine, Size};

use crate::codes;
use crate::document::{Document, Entity};
use crate::plot::{Plot, PlottedGlyph};
use crate::plotter::{PlotContext, Plotter};
use crate::viewport::Viewport;

/// In points.
const PAGE_MARGIN: f64 = 24.0;
const WANTED_TEXT_HEIGHT: f64 = 8.0;
/// A PDF page may have 14,400 points.
const MAX_DRAWN_SIZE: f64 = 14_000.0;

/// Each plot is fitted to its page.
pub(crate) fn plot_spaces<'a>(document: &'a Document<'a>) -> Result<Vec<Plot>, Diagnostic> {
    let plotter = Plotter::new(document);
    let mut is_text_shown = vec![false; document.model_space.len()];
    let mut plots = Vec::new();
    for layout in &document.layouts {
        let mut plot = Plot::default();
        for &entity in layout {
            plot.append(plotter.plot_entity(
                entity,
                PlotContext { is_in_paper_space: true, ..PlotContext::default() },
            )?);
        }
        // A new drawing has layouts with a viewport and nothing else.
        if plot.bounds().is_none() && plot.unread_contents.is_empty() {
            continue;
        }
        for viewport in viewports_of(layout) {
            let context = PlotContext {
                frozen_layer_handles: &viewport.frozen_layer_handles,
                ..PlotContext::default()
            };
            for (&entity, is_shown) in document.model_space.iter().zip(&mut is_text_shown) {
                let mut shown_part = viewport.show(plotter.plot_entity(entity, context)?);
                list_only_once(&mut shown_part, is_shown);
                plot.append(shown_part);
            }
        }
        plots.push(plot);
    }
    let mut model_plot = Plot::default();
    for (&entity, is_shown) in document.model_space.iter().zip(&mut is_text_shown) {
        let mut entity_plot = plotter.plot_entity(entity, PlotContext::default())?;
        list_only_once(&mut entity_plot, is_shown);
        model_plot.append(entity_plot);
    }
    let has_unlisted_text =
        !model_plot.callouts.is_empty() || model_plot.glyphs.iter().any(|glyph| !glyph.is_stated);
    match plots.first_mut() {
        Some(first_plot) if !has_unlisted_text => {
            first_plot.unread_contents.extend(model_plot.unread_contents)
        }
        _ if model_plot.bounds().is_some() => plots.push(model_plot),
        _ => {
            return Err(Diagnostic::error(
                codes::EMPTY,
                "the file has no lines or text that could be drawn",
            ));
        }
    }
    Ok(plots.into_iter().map(fit_to_page).collect())
}

/// The first viewport is the view of the paper itself.
fn viewports_of<'a>(layout: &[Entity<'a>]) -> Vec<Viewport<'a>> {
    let records =
        layout.iter().map(|entity| entity.record).filter(|record| record.type_name == "VIEWPORT");
    let is_of_model = |index: usize, id: i64| id > 1 || id < 1 && index > 0;
    let records =
        records.enumerate().filter(|(index, record)| is_of_model(*index, record.integer(69)));
    records.filter_map(|(_, record)| Viewport::from_record(record)).collect()
}

/// An entity that two viewports show is drawn in both, but is one requirement.
fn list_only_once(plot: &mut Plot, is_shown: &mut bool) {
    if *is_shown {
        plot.callouts.clear();
        plot.mark_text_as_stated();
    }
    *is_shown |= !plot.glyphs.is_empty();
}

fn fit_to_page(mut plot: Plot) -> Plot {
    plot.unread_contents.sort_by_key(|content| content.reason as u8);
    plot.unread_contents.dedup();
    let bounds = plot.bounds().unwrap_or_default();
    let longest_side = bounds.size().max_side().max(1e-9);
    let mut heights: Vec<f64> = plot.glyphs.iter().map(PlottedGlyph::cap_height).collect();
    heights.sort_by(f64::total_cmp);
    let text_height = heights.get(heights.len() / 2).copied().unwrap_or(longest_side / 100.0);
    // Full size in millimeters or inches is kept if it gives legible text, so revisions agree.
    let full_size_scale =
        [72.0 / 25.4, 72.0].into_iter().find(|scale| (4.0..16.0).contains(&(scale * text_height)));
    let scale = full_size_scale
        .unwrap_or(WANTED_TEXT_HEIGHT / text_height)
        .min(MAX_DRAWN_SIZE / longest_side);
    plot.points_per_unit = scale;
    plot.page_size = bounds.size() * scale + Size::new(2.0, 2.0) * PAGE_MARGIN;
    let to_page = Affine::translate((-bounds.x0, -bounds.y1)).then_scale_non_uniform(scale, -scale);
    let mut plot = plot.transformed(to_page.then_translate((PAGE_MARGIN, PAGE_MARGIN).into()));
    plot.glyphs.retain(|glyph| glyph.transform.determinant().is_normal());
    plot
}
