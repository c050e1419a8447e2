//! How many of each product an assembly has.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Lists each product under `roots` once, with its total quantity in the assembly. A product comes
/// after every product that uses it.
///
/// If an assembly contains itself, the error is a product in or under that cycle.
pub fn total_quantities<P: Copy + Eq + Hash>(
    roots: Vec<P>,
    children_of: impl Fn(P) -> Vec<P>,
) -> Result<Vec<(P, u64)>, P> {
    let mut uncounted_uses_by_product: FxHashMap<P, usize> =
        roots.iter().map(|&root| (root, 0)).collect();
    let mut products = roots.clone();
    let mut next_index = 0;
    while let Some(&parent) = products.get(next_index) {
        for child in children_of(parent) {
            if !uncounted_uses_by_product.contains_key(&child) {
                products.push(child);
            }
            *uncounted_uses_by_product.entry(child).or_default() += 1;
        }
        next_index += 1;
    }

    // A topological sort: a product's quantity is final once all of its uses are counted.
    let mut quantity_by_product: FxHashMap<P, u64> = roots.iter().map(|&root| (root, 1)).collect();
    let mut sorted_products: Vec<_> =
        roots.into_iter().filter(|root| uncounted_uses_by_product[root] == 0).collect();
    let mut next_index = 0;
    while let Some(&parent) = sorted_products.get(next_index) {
        for child in children_of(parent) {
            let parent_quantity = quantity_by_product[&parent];
            let quantity = quantity_by_product.entry(child).or_default();
            *quantity = quantity.saturating_add(parent_quantity);
            uncounted_uses_by_product.entry(child).and_modify(|uses| *uses -= 1);
            if uncounted_uses_by_product[&child] == 0 {
                sorted_products.push(child);
            }
        }
        next_index += 1;
    }
    match products.into_iter().find(|product| uncounted_uses_by_product[product] > 0) {
        Some(product) => Err(product),
        None => Ok(sorted_products
            .into_iter()
            .map(|product| (product, quantity_by_product[&product]))
            .collect()),
    }
}
