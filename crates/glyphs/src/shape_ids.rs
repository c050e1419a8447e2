//! Numbers that name a shape. A person's correction is stored by one, so it must be the same in
//! every run and on every platform.

use kurbo::Point;
use rustc_hash::FxHashMap;

use crate::pattern::Pattern;

/// Copies of one glyph are this near, though their points were rounded and sampled differently.
const MAX_DISTANCE: f32 = 0.042;

#[derive(Default)]
pub(crate) struct ShapeIds {
    /// The first of each cluster of equal shapes, by what it was read as.
    clusters: FxHashMap<Option<char>, Vec<(Pattern, u64)>>,
}

impl ShapeIds {
    /// One stroke may be 1 in a number and I in a word, so the reading is part of the name.
    pub fn id_of(
        &mut self,
        character: Option<char>,
        pattern: Option<&Pattern>,
        points: impl Iterator<Item = Point>,
    ) -> u64 {
        let Some(pattern) = pattern else {
            return if character.is_some() {
                hash(character, [].into_iter())
            } else {
                hash(None, points)
            };
        };
        let clusters = self.clusters.entry(character).or_default();
        let mut similar =
            clusters.iter().take(400).filter(|(other, _)| pattern.rough_distance(other) < 0.012);
        if let Some((_, id)) = similar.find(|(other, _)| pattern.distance(other) < MAX_DISTANCE) {
            return *id;
        }
        let id = hash(character, points);
        clusters.push((pattern.clone(), id));
        id
    }
}

/// FNV-1a over a character and the points' places relative to the first, in twentieths of a unit.
/// It is cut to 53 bits, which a number in JavaScript holds exactly.
pub(crate) fn hash(character: Option<char>, points: impl Iterator<Item = Point>) -> u64 {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    let mut add = |number: i64| {
        for byte in number.to_le_bytes() {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    };
    add(character.map_or(0, |character| u32::from(character).into()));
    let mut first = None;
    for point in points {
        let offset = point - *first.get_or_insert(point);
        // Files round to decimal places, so this keeps their values away from the steps.
        add((offset.x * 20.0 + 0.371).floor() as i64);
        add((offset.y * 20.0 + 0.371).floor() as i64);
    }
    hash >> 11
}
