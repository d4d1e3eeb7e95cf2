//! p-values adjusted for the number of tests.

use super::order::order;

/// The least false discovery rate at which each test is a discovery (Benjamini and Hochberg 1995).
pub fn q_values(p: &[f64]) -> Vec<f64> {
    let (mut q, mut least) = (vec![1.0; p.len()], 1.0_f64);
    for (rank, test) in order(p.len(), &|a, b| p[a].total_cmp(&p[b])).into_iter().enumerate().rev() {
        least = least.min(p[test] * p.len() as f64 / (rank + 1) as f64);
        q[test] = least;
    }
    q
}

/// The same down each column of a ragged table, among the cells that have one `name`.
pub fn q_values_by_name(rows: &[(&[String], &[f64])]) -> Vec<Vec<f64>> {
    let mut cells = indexmap::IndexMap::<&String, Vec<[usize; 2]>>::new();
    for (row, (names, _)) in rows.iter().enumerate() {
        names
            .iter()
            .enumerate()
            .for_each(|(column, name)| cells.entry(name).or_default().push([row, column]));
    }
    let mut table: Vec<Vec<f64>> = rows.iter().map(|row| row.1.to_vec()).collect();
    for cells in cells.values() {
        let p: Vec<f64> = cells.iter().map(|&[row, column]| table[row][column]).collect();
        cells.iter().zip(q_values(&p)).for_each(|(&[row, column], q)| table[row][column] = q);
    }
    table
}

#[cfg(test)]
mod tests {
    #[test]
    fn q_values_are_those_of_p_adjust_in_r() {
        let q = super::q_values(&[0.04, 0.001, 0.5, 0.03, 0.012]);
        approx::assert_relative_eq!(q[..], [0.05, 0.005, 0.5, 0.05, 0.03], epsilon = 1e-12);
    }
}
