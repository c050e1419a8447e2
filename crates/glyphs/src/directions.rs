//! The directions in which a figure may be read.

use kurbo::{Line, Vec2};

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::figure::Figure;
use crate::polygons::distance_to_line;
use crate::workspace::Workspace;

const RIGHTWARD: Vec2 = Vec2::new(1.0, 0.0);
const UPWARD: Vec2 = Vec2::new(0.0, -1.0);

/// The directions in which the figure stands on one line with those drawn before and after it.
pub(crate) fn directions_to_neighbors(work: &Workspace, seed: usize) -> Vec<Vec2> {
    let figure = &work.figures.all[seed];
    let mut directions = Vec::new();
    for distance in [1, -1, 2, -2, 3, -3] {
        let other = seed.checked_add_signed(distance).and_then(|at| work.figures.all.get(at));
        let Some(other) = other.filter(|other| other.pen == figure.pen && !other.is_taken) else {
            continue;
        };
        let offset = (other.bounds.center() - figure.bounds.center()) * distance.signum() as f64;
        let size = figure.size().max(other.size());
        if figure.size().min(other.size()) < 0.5 * size
            || !(0.2 * size..2.3 * size).contains(&length(offset))
        {
            continue;
        }
        if let Some(direction) = common_direction(figure, other, offset) {
            add_direction(&mut directions, direction);
        }
        if directions.len() == 2 {
            break;
        }
    }
    directions
}

fn common_direction(first: &Figure, second: &Figure, offset: Vec2) -> Option<Vec2> {
    let both_bounds = |direction| {
        let baseline = Baseline::along(direction, 0.0);
        (first.local_bounds(&baseline), second.local_bounds(&baseline))
    };
    let axis = if offset.x.abs() > offset.y.abs() {
        Vec2::new(offset.x.signum(), 0.0)
    } else {
        Vec2::new(0.0, offset.y.signum())
    };
    let (a, b) = both_bounds(axis);
    if (a.y0 - b.y0).abs() < 0.035 * a.height().max(b.height()) {
        return Some(axis);
    }
    let mut direction = offset / length(offset);
    for _ in 0..3 {
        let (a, b) = both_bounds(direction);
        let step = b.center() - a.center();
        direction += Baseline::along(direction, 0.0).upward() * (step.y / step.x);
        direction /= length(direction);
    }
    let (a, b) = both_bounds(direction);
    let tolerance = 0.06 * a.height();
    ((a.y0 - b.y0).abs() < tolerance && (a.y1 - b.y1).abs() < tolerance).then_some(direction)
}

/// The usual directions, and those of a dimension line or a box beside the figure.
pub(crate) fn directions_of_surroundings(work: &Workspace, seed: usize) -> Vec<Vec2> {
    let figure = &work.figures.all[seed];
    let reach = 0.7 * figure.size();
    let mut directions = vec![RIGHTWARD];
    let mut lines = work.other_lines(&[seed], figure.bounds.inflate(reach, reach));
    let center = figure.bounds.center();
    let distance = |line: &Line| distance_to_line(center, *line);
    lines.retain(|line| {
        length(line.p1 - line.p0) > 0.8 * figure.size() && distance(line) < 2.5 * reach
    });
    lines.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    for line in lines.into_iter().take(4) {
        add_direction(&mut directions, readable((line.p1 - line.p0) / length(line.p1 - line.p0)));
    }
    add_direction(&mut directions, UPWARD);
    directions
}

/// Of a direction and its opposite, the one that is read from the bottom or from the right.
pub(crate) fn readable(direction: Vec2) -> Vec2 {
    if direction.x.abs() < 0.02 {
        UPWARD
    } else if direction.y.abs() < 0.02 {
        RIGHTWARD
    } else {
        direction * direction.x.signum()
    }
}

fn add_direction(directions: &mut Vec<Vec2>, direction: Vec2) {
    if directions.iter().all(|other| other.dot(direction) < 0.998) {
        directions.push(direction);
    }
}
