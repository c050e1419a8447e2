//! How values are grouped for a control chart.

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Subgrouping {
    #[default]
    Individuals,
    /// Each subgroup has this many consecutive parts.
    FixedSize(usize),
    ByLot,
}
