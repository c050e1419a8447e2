//! Chooses among scored pairs by solving an assignment problem, and reports the ambiguous choices.

#[cfg(test)]
mod tests;

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;
use rustc_hash::FxHashMap;

/// A pair is chosen only if the best assignment without it scores at least this much less.
const MIN_SCORE_MARGIN: i64 = 20;
/// The maximum number of competing annotations that are solved exactly. In a larger group, a pair is
/// chosen only if it is clearly the best for both of its annotations.
pub(super) const MAX_CANDIDATES: usize = 48;

pub(super) struct ScoredPair {
    pub old_index: usize,
    pub new_index: usize,
    pub score: i64,
    /// Whether the evidence is enough to link the pair if no other pair competes with it.
    pub has_enough_evidence: bool,
    pub reason: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum AnnotationId {
    Old(usize),
    New(usize),
}

impl ScoredPair {
    fn annotations(&self) -> [AnnotationId; 2] {
        [AnnotationId::Old(self.old_index), AnnotationId::New(self.new_index)]
    }
}

#[derive(Default)]
pub(super) struct Solution {
    pub chosen_pairs: Vec<ScoredPair>,
    /// The pairs that are still possible, because neither of their annotations is in a chosen pair.
    pub ambiguous_pairs: Vec<ScoredPair>,
}

/// Chooses the pairs that clearly win. `are_interchangeable` returns true for two pairs if it
/// cannot matter which of them is chosen.
pub(super) fn choose_pairs(
    pairs: Vec<ScoredPair>,
    are_interchangeable: impl Fn(&ScoredPair, &ScoredPair) -> bool,
) -> Solution {
    let mut solution = Solution::default();
    for component in connected_components(pairs) {
        let winners = if component.len() == 1 {
            vec![0]
        } else if component.len() > MAX_CANDIDATES * MAX_CANDIDATES / 4 {
            mutual_best_pairs(&component)
        } else {
            unambiguous_optimal_pairs(&component, &are_interchangeable)
        };
        let mut winner_by_annotation = FxHashMap::default();
        for index in winners.into_iter().filter(|&index| component[index].has_enough_evidence) {
            winner_by_annotation
                .extend(component[index].annotations().map(|annotation| (annotation, index)));
        }
        for (index, pair) in component.into_iter().enumerate() {
            match pair.annotations().map(|annotation| winner_by_annotation.get(&annotation)) {
                [None, None] => solution.ambiguous_pairs.push(pair),
                [Some(&winner), _] if winner == index => solution.chosen_pairs.push(pair),
                _ => {}
            }
        }
    }
    solution
}

/// Splits the pairs into groups that share no annotation with each other.
fn connected_components(pairs: Vec<ScoredPair>) -> Vec<Vec<ScoredPair>> {
    let mut parents: Vec<_> = (0..pairs.len()).collect();
    let mut first_pair_by_annotation = FxHashMap::default();
    for (index, pair) in pairs.iter().enumerate() {
        for annotation in pair.annotations() {
            let first_pair = *first_pair_by_annotation.entry(annotation).or_insert(index);
            let root = find_root(&mut parents, index);
            parents[root] = find_root(&mut parents, first_pair);
        }
    }
    let mut components: Vec<Vec<ScoredPair>> = pairs.iter().map(|_| Vec::new()).collect();
    for (index, pair) in pairs.into_iter().enumerate() {
        components[find_root(&mut parents, index)].push(pair);
    }
    components.retain(|component| !component.is_empty());
    components
}

/// The find step of union-find, with path splitting.
fn find_root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        let parent = parents[index];
        parents[index] = parents[parent];
        index = parent;
    }
    index
}

/// The indexes of those pairs in the best assignment without which the best total would drop by at
/// least [`MIN_SCORE_MARGIN`].
fn unambiguous_optimal_pairs(
    pairs: &[ScoredPair],
    are_interchangeable: impl Fn(&ScoredPair, &ScoredPair) -> bool,
) -> Vec<usize> {
    let dense_index = |dense_index_by_annotation: &mut FxHashMap<usize, usize>,
                       annotation_index| {
        let next_index = dense_index_by_annotation.len();
        *dense_index_by_annotation.entry(annotation_index).or_insert(next_index)
    };
    let mut row_by_old_index = FxHashMap::default();
    let mut column_by_new_index = FxHashMap::default();
    let cells: Vec<_> = pairs
        .iter()
        .map(|pair| {
            (
                dense_index(&mut row_by_old_index, pair.old_index),
                dense_index(&mut column_by_new_index, pair.new_index),
            )
        })
        .collect();
    let size = row_by_old_index.len().max(column_by_new_index.len());
    if size > MAX_CANDIDATES {
        return mutual_best_pairs(pairs);
    }
    let mut scores = Matrix::new(size, size, 0);
    for (&cell, pair) in cells.iter().zip(pairs) {
        scores[cell] = pair.score;
    }
    let (best_total, column_by_row) = kuhn_munkres(&scores);

    let mut winners = Vec::new();
    for (index, &(row, column)) in cells.iter().enumerate() {
        if column_by_row[row] != column {
            continue;
        }
        let equivalent_cells: Vec<_> = (0..pairs.len())
            .filter(|&other| other == index || are_interchangeable(&pairs[index], &pairs[other]))
            .map(|other| cells[other])
            .collect();
        // Interchangeable annotations are no competition if both revisions have equally many of them.
        let count_in_row = equivalent_cells.iter().filter(|cell| cell.0 == row).count();
        let count_in_column = equivalent_cells.iter().filter(|cell| cell.1 == column).count();
        let mut scores_without_pair = scores.clone();
        scores_without_pair[(row, column)] = 0;
        if count_in_row == count_in_column {
            for cell in equivalent_cells {
                scores_without_pair[cell] = 0;
            }
        }
        let (second_total, _) = kuhn_munkres(&scores_without_pair);
        if best_total - second_total >= MIN_SCORE_MARGIN {
            winners.push(index);
        }
    }
    winners
}

/// The indexes of the pairs that clearly beat every other pair of both of their annotations.
fn mutual_best_pairs(pairs: &[ScoredPair]) -> Vec<usize> {
    #[derive(Default)]
    struct TopScores {
        best: i64,
        second: i64,
    }

    let mut top_scores_by_annotation: FxHashMap<AnnotationId, TopScores> = FxHashMap::default();
    for pair in pairs {
        for annotation in pair.annotations() {
            let top = top_scores_by_annotation.entry(annotation).or_default();
            top.second = top.second.max(pair.score.min(top.best));
            top.best = top.best.max(pair.score);
        }
    }
    let is_clear_winner = |pair: &ScoredPair| {
        pair.annotations().iter().all(|annotation| {
            pair.score - top_scores_by_annotation[annotation].second >= MIN_SCORE_MARGIN
        })
    };
    (0..pairs.len()).filter(|&index| is_clear_winner(&pairs[index])).collect()
}
