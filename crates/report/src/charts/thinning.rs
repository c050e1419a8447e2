//! Reduces a line that has more points than can be seen.

/// A screen's pixel, in points.
pub(super) const POINTS_PER_PIXEL: f32 = 0.75;

/// Divides the x axis into columns, and keeps the highest and the lowest point of each, in order.
pub(super) fn thin_points(points: &[[f32; 2]], column_width: f32) -> Vec<[f32; 2]> {
    let column_of = |point: &[f32; 2]| (point[0] / column_width).floor();
    let mut kept_points = Vec::new();
    for column in points.chunk_by(|a, b| column_of(a) == column_of(b)) {
        let by_y = |a: &usize, b: &usize| column[*a][1].total_cmp(&column[*b][1]);
        let min_index = (0..column.len()).min_by(by_y).unwrap_or(0);
        let max_index = (0..column.len()).max_by(by_y).unwrap_or(0);
        kept_points.push(column[min_index.min(max_index)]);
        if min_index != max_index {
            kept_points.push(column[min_index.max(max_index)]);
        }
    }
    kept_points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_column_keeps_its_extremes_in_order() {
        let points = [[0.1, 5.0], [0.2, 9.0], [0.3, 4.0], [0.4, 1.0], [0.5, 3.0], [1.5, 7.0]];
        assert_eq!(thin_points(&points, 1.0), [[0.2, 9.0], [0.4, 1.0], [1.5, 7.0]]);
    }
}
