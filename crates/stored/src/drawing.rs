//! Where a drawing prints a requirement, and how the drawing is to be read.

use std::collections::BTreeMap;

use hextag_model as model;
use serde::{Deserialize, Serialize};

use crate::is_default;
use crate::unit::Unit;

/// A callout on a sheet. Coordinates are in points from the top left of the page as it is displayed.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct SheetCallout {
    /// The sheet's number, from 1.
    pub sheet: u32,
    /// The border's zone, such as B3.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    /// Its left, top, right and bottom.
    pub bounds: [f64; 4],
    /// The callout as it was read or typed.
    pub text: String,
    /// The view that it belongs to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub view: Option<SheetView>,
    /// The points that its extension lines or leaders end at.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub anchors: Vec<[f64; 2]>,
    /// The code for why its reading is not sure, such as review/uncertain-character.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub review: Option<String>,
    /// Whether a person has confirmed or corrected that reading.
    #[serde(rename = "reviewed", default, skip_serializing_if = "is_default")]
    pub is_reviewed: bool,
    /// The center of its balloon.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub balloon: Option<[f64; 2]>,
}

/// One view of the part on a sheet.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct SheetView {
    /// The view's label.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The left, top, right and bottom of the part's outline.
    pub bounds: [f64; 4],
}

impl From<&model::SheetCallout> for SheetCallout {
    fn from(value: &model::SheetCallout) -> Self {
        let model::SheetCallout {
            sheet_number,
            zone,
            bounds,
            text,
            view,
            anchors,
            review,
            is_reviewed,
            balloon,
        } = value;
        let view = view.as_ref().map(|model::SheetView { name, bounds }| SheetView {
            name: name.clone(),
            bounds: (*bounds).into(),
        });
        Self {
            sheet: *sheet_number,
            zone: zone.clone(),
            bounds: (*bounds).into(),
            text: text.clone(),
            view,
            anchors: anchors.iter().map(|&anchor| anchor.into()).collect(),
            review: review.map(|reason| reason.code().to_string()),
            is_reviewed: *is_reviewed,
            balloon: balloon.map(Into::into),
        }
    }
}

impl From<SheetCallout> for model::SheetCallout {
    fn from(stored: SheetCallout) -> Self {
        // A reason that this version does not know still asks for a review.
        let review = stored.review.map(|code| {
            model::ReviewReason::from_code(&code).unwrap_or(model::ReviewReason::AmbiguousGrouping)
        });
        Self {
            sheet_number: stored.sheet,
            zone: stored.zone,
            bounds: stored.bounds.into(),
            text: stored.text,
            view: (stored.view)
                .map(|view| model::SheetView { name: view.name, bounds: view.bounds.into() }),
            anchors: stored.anchors.into_iter().map(Into::into).collect(),
            review,
            is_reviewed: stored.is_reviewed,
            balloon: stored.balloon.map(Into::into),
        }
    }
}

/// What a person has said about how to read a drawing.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct DrawingSettings {
    /// The unit of the drawing's lengths.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    /// The character that each shape stands for, by the shape's id in hexadecimal.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub glyphs: BTreeMap<String, char>,
}

impl From<&model::DrawingSettings> for DrawingSettings {
    fn from(
        model::DrawingSettings { length_unit, glyph_corrections }: &model::DrawingSettings,
    ) -> Self {
        let glyphs = glyph_corrections.iter().map(|(id, glyph)| (format!("{id:016x}"), *glyph));
        Self { unit: length_unit.as_ref().map(Into::into), glyphs: glyphs.collect() }
    }
}

impl From<DrawingSettings> for model::DrawingSettings {
    fn from(stored: DrawingSettings) -> Self {
        let mut glyph_corrections = BTreeMap::new();
        for (id, character) in stored.glyphs {
            glyph_corrections.extend(u64::from_str_radix(&id, 16).map(|id| (id, character)));
        }
        Self { length_unit: stored.unit.map(Into::into), glyph_corrections }
    }
}
