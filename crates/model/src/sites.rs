//! From the features that an annotation lists to the places where it is measured.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::feature::COINCIDENT;
use crate::{Family, Feature, Form, Kind, Measure, Requirement, Site};

/// Pairing compares every feature with every other.
const MAX_PAIRED: usize = 1000;
/// The largest count in a callout that is taken at its word.
const MAX_COUNTED: usize = 10_000;

pub struct Sites {
    pub sites: Vec<Site>,
    /// Why the features were left together as one site.
    pub doubt: Option<String>,
}

/// The sites of a requirement on `groups`: one list of features, or one for each repetition.
pub fn sites_for(requirement: &Requirement, groups: Vec<Vec<Arc<Feature>>>) -> Sites {
    let family = requirement.kind.family();
    let is_one_surface = requirement.is_on_one_surface();
    // An angle on two planes is the angle between them, whatever the file calls it.
    let is_wedge = family == Family::Size(Measure::Angle)
        && matches!(&groups[..], [two] if two.len() == 2 && two.iter().all(|f| f.form == Form::Plane));
    let mut found = Sites { sites: Vec::new(), doubt: None };
    for (group, features) in
        groups.into_iter().enumerate().filter(|(_, features)| !features.is_empty())
    {
        let sets = if is_one_surface || is_wedge {
            vec![features]
        } else if let Family::Between(_) = family {
            let wholes = join_pieces(features.clone());
            if wholes.len() <= 2 {
                vec![features]
            } else {
                pair_up(requirement, &wholes).unwrap_or_else(|| {
                    found.doubt = Some(format!(
                        "it lists {} features without saying which are pairs, and their geometry \
                         does not tell, so it has one instance",
                        features.len()
                    ));
                    vec![features]
                })
            }
        } else {
            let wholes = join_pieces(features);
            between_planes(requirement, &wholes).unwrap_or(wholes)
        };
        found.sites.extend(sets.into_iter().map(|features| Site { group, ..Site::on(features) }));
    }
    found
}

/// A thickness or a depth that is listed on planes lies between two of them.
fn between_planes(
    requirement: &Requirement,
    wholes: &[Vec<Arc<Feature>>],
) -> Option<Vec<Vec<Arc<Feature>>>> {
    let is_across = matches!(
        requirement.kind,
        Kind::Thickness | Kind::Width | Kind::Length | Kind::Height | Kind::Depth
    );
    match wholes {
        _ if !is_across || wholes.iter().any(|whole| whole[0].form != Form::Plane) => None,
        [a, b] => (a[0].distance_to(&b[0])? > COINCIDENT).then(|| vec![wholes.concat()]),
        _ => pair_up(requirement, wholes),
    }
}

/// Makes as many instances as a callout's `4X` asks for, where the model has one feature for them all.
/// Returns what the user should know.
pub fn honour_count(sites: &mut Vec<Site>, count: usize) -> Option<String> {
    let found = sites.len();
    if count <= found.max(1) {
        return None;
    }
    if found > 1 || count > MAX_COUNTED {
        return Some(format!(
            "its callout says {count}X, but the file attaches it to {found}: instances may be missing"
        ));
    }
    *sites = vec![sites.first().cloned().unwrap_or_default(); count];
    Some(format!(
        "its callout says {count}X, but the file does not tell the {count} features apart"
    ))
}

/// Puts the pieces of each cylinder together: a hole exported as two halves is one hole.
fn join_pieces(features: Vec<Arc<Feature>>) -> Vec<Vec<Arc<Feature>>> {
    let mut wholes: Vec<Vec<Arc<Feature>>> = Vec::with_capacity(features.len());
    // Pieces of one cylinder have the same foot of their axis, so only neighbours are compared.
    let mut by_foot: FxHashMap<i64, Vec<usize>> = FxHashMap::default();
    for feature in features {
        let foot = feature
            .position
            .zip(feature.direction)
            .filter(|_| feature.form == Form::PartialCylinder);
        if let Some((position, axis)) = foot {
            let cell = (position.across(axis).0.iter().sum::<f64>() * 10.0) as i64;
            let near =
                [-1, 0, 1].into_iter().filter_map(|step| by_foot.get(&cell.saturating_add(step)));
            if let Some(&whole) =
                near.flatten().find(|&&whole| wholes[whole][0].completes(&feature))
            {
                wholes[whole].push(feature);
                continue;
            }
            by_foot.entry(cell).or_default().push(wholes.len());
        }
        wholes.push(vec![feature]);
    }
    wholes
}

/// Pairs each feature with the nearest one that lies at the dimension's nominal distance from it.
///
/// That finds both four depths from one shared face and four depths each from its own face.
fn pair_up(
    requirement: &Requirement,
    wholes: &[Vec<Arc<Feature>>],
) -> Option<Vec<Vec<Arc<Feature>>>> {
    let dimension = requirement.dimension().filter(|d| d.unit.measure() == Measure::Length)?;
    let millimetres = |value| dimension.unit.millimetres(&value);
    let (lower, upper) = dimension.limits();
    let known = || {
        [lower.clone(), dimension.nominal.clone(), upper.clone()]
            .into_iter()
            .flatten()
            .map(millimetres)
    };
    // The model's own value may be anywhere within the limits.
    let range = known().reduce(f64::min)? - 10.0 * COINCIDENT
        ..=known().reduce(f64::max)? + 10.0 * COINCIDENT;
    if wholes.len() > MAX_PAIRED {
        return None;
    }
    let mut pairs = Vec::new();
    for (i, whole) in wholes.iter().enumerate() {
        let mut partners: Vec<_> = (wholes.iter().enumerate())
            .filter(|(j, other)| {
                *j != i && whole[0].distance_to(&other[0]).is_some_and(|d| range.contains(&d))
            })
            .filter_map(|(j, other)| Some(((other[0].position? - whole[0].position?).length(), j)))
            .collect();
        partners.sort_by(|a, b| a.0.total_cmp(&b.0));
        let &(least, _) = partners.first()?;
        // Equally near partners all count, so that the order of the file cannot decide.
        let nearest = partners.iter().take_while(|(distance, _)| distance - least < COINCIDENT);
        pairs.extend(nearest.map(|&(_, j)| (i.min(j), i.max(j))));
    }
    pairs.sort_unstable();
    pairs.dedup();
    Some(pairs.into_iter().map(|(i, j)| [&wholes[i][..], &wholes[j][..]].concat()).collect())
}
