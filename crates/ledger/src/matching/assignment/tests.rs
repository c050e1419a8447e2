use super::{MAX_CANDIDATES, MIN_SCORE_MARGIN, ScoredPair, choose_pairs};

/// An old index and a new index.
type IndexPair = (usize, usize);

fn scored_pair((old_index, new_index): IndexPair, score: i64) -> ScoredPair {
    ScoredPair { old_index, new_index, score, has_enough_evidence: true, reason: String::new() }
}

fn index_pair(pair: &ScoredPair) -> IndexPair {
    (pair.old_index, pair.new_index)
}

fn sorted_indexes(pairs: &[ScoredPair]) -> Vec<IndexPair> {
    let mut indexes: Vec<_> = pairs.iter().map(index_pair).collect();
    indexes.sort_unstable();
    indexes
}

fn share_an_annotation(a: IndexPair, b: IndexPair) -> bool {
    a.0 == b.0 || a.1 == b.1
}

/// The highest total score of any set of pairs that share no annotation, found by trying every set.
fn best_total(pairs: &[&ScoredPair]) -> i64 {
    let Some((first, others)) = pairs.split_first() else { return 0 };
    let mut compatible_pairs = others.to_vec();
    compatible_pairs.retain(|other| !share_an_annotation(index_pair(first), index_pair(other)));
    best_total(others).max(first.score + best_total(&compatible_pairs))
}

/// Up to 5 × 5 pairs. Scores are multiples of 10, so that ties and exact margins are common.
fn random_pairs(seed: u64) -> Vec<ScoredPair> {
    let mut random = fastrand::Rng::with_seed(seed);
    let new_count = random.usize(1..=5);
    let mut pairs = Vec::new();
    for old_index in 0..random.usize(1..=5) {
        for new_index in 0..new_count {
            if random.bool() {
                let pair = scored_pair((old_index, new_index), 10 * random.i64(3..=12));
                pairs.push(ScoredPair { has_enough_evidence: random.u8(..8) > 0, ..pair });
            }
        }
    }
    random.shuffle(&mut pairs);
    pairs
}

#[test]
fn the_solver_agrees_with_brute_force() {
    let mut chosen_count = 0;
    let mut ambiguous_count = 0;
    for seed in 0..500 {
        let pairs = random_pairs(seed);
        let all_pairs: Vec<_> = pairs.iter().collect();
        let best = best_total(&all_pairs);
        let mut expected_chosen_pairs = Vec::new();
        for (index, pair) in pairs.iter().enumerate() {
            let mut others = all_pairs.clone();
            others.remove(index);
            if pair.has_enough_evidence && best - best_total(&others) >= MIN_SCORE_MARGIN {
                expected_chosen_pairs.push(index_pair(pair));
            }
        }
        expected_chosen_pairs.sort_unstable();
        let mut expected_ambiguous_pairs = sorted_indexes(&pairs);
        expected_ambiguous_pairs.retain(|&pair| {
            !expected_chosen_pairs.iter().any(|&chosen_pair| share_an_annotation(pair, chosen_pair))
        });

        let solution = choose_pairs(pairs, |_, _| false);
        assert_eq!(sorted_indexes(&solution.chosen_pairs), expected_chosen_pairs, "seed {seed}");
        assert_eq!(
            sorted_indexes(&solution.ambiguous_pairs),
            expected_ambiguous_pairs,
            "seed {seed}"
        );
        chosen_count += expected_chosen_pairs.len();
        ambiguous_count += expected_ambiguous_pairs.len();
    }
    assert!(chosen_count > 100 && ambiguous_count > 100);
}

fn all_pairs(
    old_count: usize,
    new_count: usize,
    score: impl Fn(IndexPair) -> i64,
) -> Vec<ScoredPair> {
    let indexes = (0..old_count).flat_map(|old| (0..new_count).map(move |new| (old, new)));
    indexes.map(|indexes| scored_pair(indexes, score(indexes))).collect()
}

#[test]
fn interchangeable_annotations_are_paired_only_if_both_revisions_have_equally_many() {
    assert_eq!(choose_pairs(all_pairs(2, 2, |_| 100), |_, _| true).chosen_pairs.len(), 2);
    assert_eq!(choose_pairs(all_pairs(2, 2, |_| 100), |_, _| false).chosen_pairs.len(), 0);
    assert_eq!(choose_pairs(all_pairs(2, 3, |_| 100), |_, _| true).chosen_pairs.len(), 0);
}

#[test]
fn a_large_group_keeps_only_clear_winners() {
    let count = MAX_CANDIDATES + 1;
    let score = |indexes: IndexPair| match indexes {
        (0, 0) => 100 + MIN_SCORE_MARGIN - 1,
        (old, new) if old == new => 100 + MIN_SCORE_MARGIN,
        _ => 100,
    };
    let solution = choose_pairs(all_pairs(count, count, score), |_, _| false);

    let clear_winners: Vec<_> = (1..count).map(|index| (index, index)).collect();
    assert_eq!(sorted_indexes(&solution.chosen_pairs), clear_winners);
    assert_eq!(sorted_indexes(&solution.ambiguous_pairs), [(0, 0)]);
}
