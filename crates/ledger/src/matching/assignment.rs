//! Choosing among candidate pairs as one assignment, and telling how sure each choice is.

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;
use rustc_hash::FxHashMap;

/// A pair is sure if the best assignment without it scores at least this much less.
pub(super) const MARGIN: i64 = 20;
/// A larger tangle of rivals is settled only where a pair is the best of both its members.
pub(super) const MAX_RIVALS: usize = 48;

pub(super) struct Pair {
    pub old: usize,
    pub new: usize,
    pub score: i64,
    /// Whether the evidence would do if the pair had no rival.
    pub is_enough: bool,
    pub reason: String,
}

/// The sure pairs, and those that are still possible among the rest.
///
/// `are_alike` says of two pairs that it cannot matter which is chosen.
pub(super) fn solve(
    pairs: Vec<Pair>,
    are_alike: impl Fn(&Pair, &Pair) -> bool,
) -> (Vec<Pair>, Vec<Pair>) {
    let (mut sure, mut doubtful) = (Vec::new(), Vec::new());
    for tangle in tangles(pairs) {
        let chosen = match &tangle[..] {
            [_] => vec![0],
            _ if tangle.len() > MAX_RIVALS * MAX_RIVALS / 4 => clear_favourites(&tangle),
            _ => best_assignment(&tangle, &are_alike),
        };
        let chosen: Vec<_> = chosen.into_iter().filter(|&pair| tangle[pair].is_enough).collect();
        let olds: FxHashMap<_, _> = chosen.iter().map(|&pair| (tangle[pair].old, pair)).collect();
        let news: FxHashMap<_, _> = chosen.iter().map(|&pair| (tangle[pair].new, pair)).collect();
        for (index, pair) in tangle.into_iter().enumerate() {
            match (olds.get(&pair.old), news.get(&pair.new)) {
                (None, None) => doubtful.push(pair),
                (Some(&chosen), _) if chosen == index => sure.push(pair),
                _ => {}
            }
        }
    }
    (sure, doubtful)
}

/// The pairs, in sets that share no member with each other.
fn tangles(pairs: Vec<Pair>) -> Vec<Vec<Pair>> {
    let mut parents: Vec<_> = (0..pairs.len()).collect();
    let root = |parents: &mut [usize], mut at: usize| {
        while parents[at] != at {
            (parents[at], at) = (parents[parents[at]], parents[at]);
        }
        at
    };
    let mut first: FxHashMap<(bool, usize), usize> = FxHashMap::default();
    for (index, pair) in pairs.iter().enumerate() {
        for member in [(false, pair.old), (true, pair.new)] {
            let (own, other) = (
                root(&mut parents, index),
                root(&mut parents, *first.entry(member).or_insert(index)),
            );
            parents[own] = other;
        }
    }
    let mut tangles: Vec<Vec<Pair>> = pairs.iter().map(|_| Vec::new()).collect();
    pairs
        .into_iter()
        .enumerate()
        .for_each(|(index, pair)| tangles[root(&mut parents, index)].push(pair));
    tangles.retain(|tangle| !tangle.is_empty());
    tangles
}

fn best_assignment(tangle: &[Pair], are_alike: impl Fn(&Pair, &Pair) -> bool) -> Vec<usize> {
    let (mut rows, mut columns) = (FxHashMap::default(), FxHashMap::default());
    let number = |known: &mut FxHashMap<usize, usize>, member| {
        let next = known.len();
        *known.entry(member).or_insert(next)
    };
    let cells: Vec<_> = tangle
        .iter()
        .map(|pair| (number(&mut rows, pair.old), number(&mut columns, pair.new)))
        .collect();
    let size = rows.len().max(columns.len());
    if size > MAX_RIVALS {
        return clear_favourites(tangle);
    }
    let mut scores = Matrix::new(size, size, 0);
    cells.iter().zip(tangle).for_each(|(&cell, pair)| scores[cell] = pair.score);
    let (best, assignment) = kuhn_munkres(&scores);
    let is_sure = |&chosen: &usize| {
        // Twins can stand in for each other only if there are as many as before.
        let alike: Vec<_> = (0..tangle.len())
            .filter(|&other| other == chosen || are_alike(&tangle[chosen], &tangle[other]))
            .collect();
        let count = |is_in_line: &dyn Fn(usize) -> bool| {
            alike.iter().filter(|&&other| is_in_line(other)).count()
        };
        let is_square = count(&|other| cells[other].0 == cells[chosen].0)
            == count(&|other| cells[other].1 == cells[chosen].1);
        let mut without = scores.clone();
        alike
            .iter()
            .filter(|&&other| is_square || other == chosen)
            .for_each(|&other| without[cells[other]] = 0);
        best - kuhn_munkres(&without).0 >= MARGIN
    };
    (0..tangle.len())
        .filter(|&pair| assignment[cells[pair].0] == cells[pair].1)
        .filter(is_sure)
        .collect()
}

fn clear_favourites(tangle: &[Pair]) -> Vec<usize> {
    // The best and the second best score of each member.
    let mut best: FxHashMap<(bool, usize), [i64; 2]> = FxHashMap::default();
    for pair in tangle {
        for member in [(false, pair.old), (true, pair.new)] {
            let [first, second] = best.entry(member).or_default();
            (*first, *second) = (pair.score.max(*first), pair.score.min(*first).max(*second));
        }
    }
    let is_clear = |pair: &Pair| {
        [(false, pair.old), (true, pair.new)]
            .iter()
            .all(|member| pair.score - best[member][1] >= MARGIN)
    };
    (0..tangle.len()).filter(|&pair| is_clear(&tangle[pair])).collect()
}
