//! Requirements and tags as a drawing has them: boxed frames, and the symbols of MBC's Annex A.

use hextag_mbc::Augmentations;
use hextag_model::{Control, Requirement, Role};
use hextag_measurement::{Line};

use crate::document::{CAPITAL, Cell, Colour, Drawing, Item, Pen, Style};
use crate::symbols::{SLANT, Shape, shapes};
use crate::terminal::first_of;

const STYLE: Style = Style::BODY;
const PEN: Pen = Pen { width: 0.55, colour: Colour::BLACK };
const LETTER: f32 = STYLE.size * CAPITAL;
/// A little over the two letter heights of ASME Y14.5, which our tallest symbols would touch.
const HEIGHT: f32 = 2.15 * LETTER;
const BASELINE: f32 = (HEIGHT + LETTER) / 2.0;
const PADDING: f32 = 0.45 * LETTER;
/// More features than this are counted, not named.
const MAX_NAMED: usize = 8;

fn frame(compartments: &[&str], text: &str) -> Item {
    let (mut drawing, mut left) = (Drawing::new(0.0, HEIGHT, text), 0.0);
    for compartment in compartments {
        let own = STYLE.width(compartment);
        let width = (own + 2.0 * PADDING).max(HEIGHT);
        drawing.rectangle([left, 0.0], [width, HEIGHT], Some(PEN), Some(Colour::WHITE));
        drawing.write([left + (width - own) / 2.0, BASELINE], compartment, STYLE);
        left += width;
    }
    drawing.width = left;
    Item::Drawn(drawing)
}

/// The callout, with what stands outside its frame under it.
pub(super) fn callout(requirement: &Requirement) -> Vec<Item> {
    let whole = requirement.to_string();
    let mut bare = Requirement { remarks: Vec::new(), ..requirement.clone() };
    bare.modifiers.retain(|modifier| !modifier.is_extent());
    let boxed = match &mut bare.control {
        Control::Zone(zone) => {
            zone.segment = None;
            let text = bare.to_string();
            Some((frame(&text.split(" | ").collect::<Vec<_>>(), &text), text))
        }
        Control::Dimension(dimension) if dimension.role == Role::Basic => {
            let inner = whole.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            inner
                .map(|(inner, _)| (inner, format!("[{inner}]")))
                .map(|(inner, text)| (frame(&[inner], &text), text))
        }
        _ => None,
    };
    match boxed.and_then(|(frame, text)| Some((frame, whole.strip_prefix(&text)?))) {
        Some((frame, rest)) => vec![frame, Item::Text(rest.trim_start().to_owned())],
        None => vec![Item::Text(whole)],
    }
}

/// `Distance between`.
pub(super) fn kind_name(requirement: &Requirement) -> String {
    super::fields::sentence(&requirement.kind.name().replace('_', " "))
}

/// With its kind, where the callout is a bare number.
pub(super) fn requirement(line: &Line) -> Cell {
    let requirement = line.requirement();
    let is_bare = requirement.dimension().is_some_and(|dimension| dimension.label.is_none())
        && requirement.kind.symbol().is_empty();
    let kind = is_bare.then(|| Item::Note(kind_name(requirement)));
    Cell::of(callout(requirement).into_iter().chain(kind))
}

/// For a form that has no column for the location.
pub(super) fn located(line: &Line) -> Cell {
    let (mut cell, mut notes) = (requirement(line), location(line));
    if let Some(Item::Note(kind)) = cell.items.pop_if(|item| matches!(item, Item::Note(_))) {
        notes.insert(0, kind);
    }
    Cell::of(cell.items.into_iter().chain([Item::Note(notes.join("; "))]))
}

/// Where it is stated and what it is on.
pub(super) fn location(line: &Line) -> Vec<String> {
    let named = first_of(line.instance.features.iter().map(|it| &it.name), MAX_NAMED);
    let places = [line.instance.location.clone(), line.characteristic.citation(), Some(named)];
    super::fields::distinct(places.into_iter().flatten())
}

fn symbol((_, start, end): Shape, label: &str, text: String) -> Item {
    let (slant, own) = (SLANT as f32 * LETTER, STYLE.width(label));
    let right = slant + own + PADDING;
    let corners = |x: f32, end: [f64; 3]| {
        (0..3).map(move |i| [x + end[i] as f32 * LETTER, HEIGHT * i as f32 / 2.0])
    };
    let mut drawing = Drawing::new(right + slant, HEIGHT, text);
    let outline = corners(right, end).chain(corners(0.0, start).rev()).collect();
    drawing.polygon(outline, Some(PEN), Some(Colour::WHITE));
    drawing.write([slant + PADDING / 2.0, BASELINE], label, STYLE);
    Item::Drawn(drawing)
}

/// A tag in its hexagon.
pub(super) fn tag(tag: String) -> impl Iterator<Item = Item> {
    let hexagon: Vec<_> = shapes(&Augmentations::default(), Some(tag)).collect();
    hexagon.into_iter().map(|(shape, tag)| symbol(shape, &tag, tag.clone()))
}

pub(super) fn criticalities(line: &Line) -> Vec<Item> {
    let criticalities = line.characteristic.augmentations.criticalities.clone();
    let only = Augmentations { criticalities, ..Augmentations::default() };
    shapes(&only, None).map(|(shape, label)| symbol(shape, &label, format!(">{label}>"))).collect()
}

/// Where method C's data is to be taken (MBC 10.9.4.5).
pub(super) fn reporting(line: &Line) -> Vec<Item> {
    let reporting = line.characteristic.augmentations.reporting.clone();
    let only = Augmentations { reporting, ..Augmentations::default() };
    shapes(&only, None).map(|(shape, label)| symbol(shape, &label, format!("/{label}\\"))).collect()
}

/// For a form that has one column for the tag and its criticalities.
pub(super) fn designator(line: &Line) -> Cell {
    Cell::of(tag(line.tag()).chain(criticalities(line))).centred()
}
