//! Places the annotations in one column to the right of the part. Nothing lies beyond the column,
//! so each annotation has room for a tag. All planes face +Z and all text runs along +X.

use super::callouts::{AxisZone, Callout, DATUMS, Requirement};
use super::design::Design;
use super::solid::Region;

pub const TEXT_HEIGHT: f64 = 6.0;
/// Twice the text's height, as ASME Y14.5 draws a frame.
pub const ROW_HEIGHT: f64 = 2.0 * TEXT_HEIGHT;
pub const LEADER_HEAD_HEIGHT: f64 = 4.0;
/// The column of annotations, with their tags, ends this far beyond the rim.
const COLUMN_WIDTH: f64 = 190.0;

const PADDING: f64 = TEXT_HEIGHT / 2.0;
const ROW_PITCH: f64 = ROW_HEIGHT + 2.0;
/// The length of a leader's horizontal part.
const SHOULDER_LENGTH: f64 = 10.0;

/// What an annotation shows: an index into the callouts or into [`DATUMS`].
#[derive(Clone, Copy)]
pub enum CalloutOrDatum {
    Callout(usize),
    Datum(usize),
}

/// One row of text. Its 2D points are measured from `origin`, the row's lower left corner.
pub struct Annotation {
    pub presents: CalloutOrDatum,
    pub origin: [f64; 3],
    pub compartments: Vec<Compartment>,
    pub is_framed: bool,
    /// A frame under a size has no leader, since it applies to what the size points at.
    pub leader: Option<Leader>,
}

pub struct Compartment {
    pub text: String,
    pub text_origin: [f64; 2],
    pub left: f64,
    pub width: f64,
}

pub struct Leader {
    pub head: LeaderHead,
    pub tip: [f64; 2],
    pub elbow: Option<[f64; 2]>,
    pub tail: [f64; 2],
}

#[derive(Clone, Copy)]
pub enum LeaderHead {
    /// An arrow ends on an edge.
    Arrow,
    /// A dot ends on a face.
    Dot,
    /// A triangle stands on a frame, and makes that frame's feature a datum feature.
    Triangle,
}

/// The one saved view: a parallel projection with +X to the right.
pub struct SavedView {
    pub name: &'static str,
    pub center: [f64; 3],
    /// The direction of the eye, in radians from +Z toward -Y.
    pub tilt_radians: f64,
    pub half_height: f64,
    /// The view's width divided by its height.
    pub aspect_ratio: f64,
    /// Everything lies within this distance of the center.
    pub depth: f64,
}

pub fn saved_view(design: &Design) -> SavedView {
    let width = design.disc_diameter + COLUMN_WIDTH;
    SavedView {
        name: "All annotations",
        center: [COLUMN_WIDTH / 2.0, 0.0, design.disc_thickness],
        // This tilt shows depth, and still leaves the text readable.
        tilt_radians: 30_f64.to_radians(),
        half_height: (width / 3.0).ceil(),
        aspect_ratio: 1.6,
        depth: width,
    }
}

pub fn annotations(design: &Design, callouts: &[Callout]) -> Vec<Annotation> {
    let mut annotations = Vec::new();
    let mut index = 0;
    for stack in callouts.chunk_by(|above, below| above.regions == below.regions) {
        let region = stack[0].regions[0];
        let (mut origin, leader) = origin_and_leader(design, region);
        let mut leader = Some(leader);
        for callout in stack {
            annotations.push(Annotation {
                presents: CalloutOrDatum::Callout(index),
                origin,
                compartments: lay_out_compartments(compartment_texts(callout)),
                is_framed: !matches!(callout.requirement, Requirement::Diameter(_)),
                leader: leader.take(),
            });
            origin[1] -= ROW_PITCH;
            index += 1;
        }
        if let Some(datum_index) =
            DATUMS.iter().position(|&(_, datum_region)| datum_region == region)
        {
            annotations.push(datum_symbol(datum_index, origin));
        }
    }
    annotations
}

/// Where a leader touches the part, in the part's coordinates.
struct LeaderTarget {
    head: LeaderHead,
    tip: [f64; 2],
    z: f64,
    /// The y of the leader's horizontal part.
    shoulder_y: f64,
}

/// Returns the origin of the first row of the callouts on `region`, and that row's leader.
fn origin_and_leader(design: &Design, region: Region) -> ([f64; 3], Leader) {
    let rim = design.disc_diameter / 2.0;
    let left = rim + 2.0 * SHOULDER_LENGTH;
    let elbow_x = rim + SHOULDER_LENGTH;
    // A leader to a circle is radial.
    let radial_target = |[x, y]: [f64; 2], z: f64, diameter: f64, degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let tip = [x + cos * diameter / 2.0, y + sin * diameter / 2.0];
        LeaderTarget { head: LeaderHead::Arrow, tip, z, shoulder_y: y + (elbow_x - x) * sin / cos }
    };
    let face_z = design.disc_thickness;
    let LeaderTarget { head, tip, z, shoulder_y } = match region {
        Region::Bore => radial_target([0.0; 2], design.length, design.bore.nominal, 10.0),
        Region::Hole(index) => {
            radial_target(design.hole_center(index), face_z, design.hole.nominal, -15.0)
        }
        // The back is hidden, except for its near edge.
        Region::Back => LeaderTarget {
            head: LeaderHead::Arrow,
            tip: [0.6 * rim, -0.8 * rim],
            z: 0.0,
            shoulder_y: -1.1 * rim,
        },
        _ => LeaderTarget {
            head: LeaderHead::Dot,
            tip: [0.3 * rim, 0.8 * rim],
            z: face_z,
            shoulder_y: 1.05 * rim,
        },
    };
    let middle = ROW_HEIGHT / 2.0;
    let bottom = shoulder_y - middle;
    let tip = [tip[0] - left, tip[1] - bottom];
    (
        [left, bottom, z],
        Leader { head, tip, elbow: Some([-SHOULDER_LENGTH, middle]), tail: [0.0, middle] },
    )
}

/// A datum feature symbol that hangs from the last frame of a stack. `[x, y, z]` is the origin of
/// the row below that frame.
fn datum_symbol(datum_index: usize, [x, y, z]: [f64; 3]) -> Annotation {
    let stem_length = 2.0 * LEADER_HEAD_HEIGHT;
    let compartments = lay_out_compartments(vec![DATUMS[datum_index].0.to_owned()]);
    let middle = compartments[0].width / 2.0;
    let tip = [middle, ROW_PITCH + stem_length];
    let tail = [middle, ROW_HEIGHT];
    Annotation {
        presents: CalloutOrDatum::Datum(datum_index),
        origin: [x, y - stem_length, z],
        compartments,
        is_framed: true,
        leader: Some(Leader { head: LeaderHead::Triangle, tip, elbow: None, tail }),
    }
}

fn compartment_texts(callout: &Callout) -> Vec<String> {
    let frame = |symbol: &str, zone: &AxisZone| {
        let datums = zone.datums.iter().map(|reference| {
            let modifier = if reference.is_at_maximum_material { "Ⓜ" } else { "" };
            format!("{}{modifier}", DATUMS[reference.datum_index].0)
        });
        [symbol.to_owned(), format!("⌀{}Ⓜ", zone.diameter)].into_iter().chain(datums).collect()
    };
    match &callout.requirement {
        Requirement::Flatness(tolerance) => vec!["⏥".to_owned(), (*tolerance).to_owned()],
        Requirement::Perpendicularity(zone) => frame("⟂", zone),
        Requirement::Position(zone) => frame("⌖", zone),
        Requirement::Parallelism { width, datum_index } => {
            ["∥", width, DATUMS[*datum_index].0].map(str::to_owned).into()
        }
        Requirement::Diameter(size) => {
            let count = callout.regions.len();
            let count_prefix = if count > 1 { format!("{count}X ") } else { String::new() };
            let [upper, lower] = [size.upper, size.lower].map(|deviation| {
                let plus = if deviation == "0" || deviation.starts_with('-') { "" } else { "+" };
                format!("{plus}{deviation}")
            });
            vec![format!("{count_prefix}⌀{} {upper}/{lower}", size.nominal)]
        }
    }
}

/// Widths are generous, because a QIF viewer chooses the font.
pub fn character_width(glyph: char) -> f64 {
    TEXT_HEIGHT * if glyph.is_ascii() { 0.75 } else { 1.25 }
}

fn lay_out_compartments(texts: Vec<String>) -> Vec<Compartment> {
    let mut compartments = Vec::new();
    let mut left = 0.0;
    for text in texts {
        let width = text.chars().map(character_width).sum::<f64>() + 2.0 * PADDING;
        compartments.push(Compartment {
            text,
            text_origin: [left + PADDING, PADDING],
            left,
            width,
        });
        left += width;
    }
    compartments
}
