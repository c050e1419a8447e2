//! How many of each product an assembly has.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Lists each product under `roots` once, with its total quantity in the assembly. A product comes
/// after every product that uses it.
///
/// If an assembly contains itself, the error is a product in or under that cycle.
pub fn total_quantities<P: Copy + Eq + Hash>(
    roots: Vec<P>,
    children: impl Fn(P) -> Vec<P>,
) -> Result<Vec<(P, u64)>, P> {
    let mut uncounted_uses: FxHashMap<P, usize> = roots.iter().map(|&root| (root, 0)).collect();
    let mut products = roots.clone();
    let mut next_index = 0;
    while let Some(&parent) = products.get(next_index) {
        for child in children(parent) {
            if !uncounted_uses.contains_key(&child) {
                products.push(child);
            }
            *uncounted_uses.entry(child).or_default() += 1;
        }
        next_index += 1;
    }

    // A topological sort: a product's quantity is final once all of its uses are counted.
    let mut quantities: FxHashMap<P, u64> = roots.iter().map(|&root| (root, 1)).collect();
    let mut sorted: Vec<_> = roots.into_iter().filter(|root| uncounted_uses[root] == 0).collect();
    let mut next_index = 0;
    while let Some(&parent) = sorted.get(next_index) {
        for child in children(parent) {
            let parent_quantity = quantities[&parent];
            let quantity = quantities.entry(child).or_default();
            *quantity = quantity.saturating_add(parent_quantity);
            uncounted_uses.entry(child).and_modify(|uses| *uses -= 1);
            if uncounted_uses[&child] == 0 {
                sorted.push(child);
            }
        }
        next_index += 1;
    }
    match products.into_iter().find(|product| uncounted_uses[product] > 0) {
        Some(product) => Err(product),
        None => Ok(sorted.into_iter().map(|product| (product, quantities[&product])).collect()),
    }
}
