//! Popularity in bins of ranks, so that a billion objects cost about as much as a thousand.

use std::ops::Range;

use crate::scenario::plan::Plan;
use crate::workload::{ranks, zipf};

/// A bin spans at most this share of its first rank, so the popular objects each have their own.
const RELATIVE_WIDTH: u32 = 40;

/// Objects of nearly equal popularity.
#[derive(Clone, Debug)]
pub struct Bin {
    pub ranks: Range<u32>,
    /// How many objects, over all catalogs.
    pub objects: f64,
    /// Each one's share of the requests.
    pub share: f64,
}

/// Most popular first. No bin straddles two of the simulator's rank groups.
pub fn bins(plan: &Plan) -> Vec<Bin> {
    let (objects, alpha, catalogs) = (plan.workload.objects, plan.workload.alpha, f64::from(plan.catalog_count()));
    let total = zipf::mass(alpha, 0, objects);
    let (mut bins, mut first) = (Vec::new(), 0);
    while first < objects {
        let end = (first + 1 + first / RELATIVE_WIDTH).min(ranks::members(ranks::group(first), objects).end);
        let count = f64::from(end - first) * catalogs;
        bins.push(Bin { ranks: first..end, objects: count, share: zipf::mass(alpha, first, end) / total / count });
        first = end;
    }
    bins
}

/// The request-weighted mean of a value for each bin: overall, and for each of the simulator's rank groups.
pub fn average(bins: &[Bin], values: &[f64]) -> (f64, Vec<f64>) {
    let mut groups = vec![(0.0, 0.0); bins.last().map_or(0, |bin| ranks::group(bin.ranks.start) + 1)];
    for (bin, value) in bins.iter().zip(values) {
        let (group, weight) = (&mut groups[ranks::group(bin.ranks.start)], bin.objects * bin.share);
        *group = (group.0 + weight * value, group.1 + weight);
    }
    let (sum, weight) = groups.iter().fold((0.0, 0.0), |total, group| (total.0 + group.0, total.1 + group.1));
    (sum / weight, groups.iter().map(|(sum, weight)| sum / weight).collect())
}
