//! Che's approximation for one cache under independent requests: every object, once in, is taken
//! to survive one characteristic time T, where T makes the presences sum to the cache's size.
//!
//! - LRU: φ = 1 − e^(−λT). Che, Tung and Wang (2002).
//! - LRU admitting with probability p: pφ / (1 − φ(1 − p)). Carofiglio, Mekinda and Muscariello,
//!   "Analysis of latency-aware caching strategies" (2015), equation 7.
//! - FIFO and Random: λT / (1 + λT). Martina, Garetto and Leonardi, arXiv 1307.6702. Admitting with
//!   probability p only rescales T.
//! - LFU: the most popular objects.

use super::popularity::Bin;
use super::roots;
use crate::scenario::plan::Policy;
use crate::scenario::policies::{Admission, Eviction};

/// The chance that each bin's objects are cached, or why the policy has no model.
pub fn presence(bins: &[Bin], policy: Policy, size: f64) -> Result<Vec<f64>, String> {
    let p = match policy.admission {
        // The hop above a lone cache is the origin, which always has the object.
        Admission::Lce {} | Admission::Lcd {} => 1.0,
        Admission::Lcp { p } => p,
    };
    let size = if p > 0.0 { size } else { 0.0 };
    Ok(match policy.eviction {
        Eviction::Lru {} => fill(bins, size, |x| {
            let absent = libm::exp(-x);
            let phi = if x < 1e-3 { -libm::expm1(-x) } else { 1.0 - absent };
            p * phi / (absent + p * phi)
        }),
        Eviction::Fifo {} | Eviction::Random {} => fill(bins, size, |x| x / (1.0 + x)),
        Eviction::Lfu {} => most_popular(bins, size),
    })
}

/// Solves for T, given an object's presence as a function of λT.
fn fill(bins: &[Bin], size: f64, presence: impl Fn(f64) -> f64) -> Vec<f64> {
    if size == 0.0 || size >= bins.iter().map(|bin| bin.objects).sum() {
        return vec![size.min(1.0); bins.len()];
    }
    let excess = |ln_time: f64| {
        let time = libm::exp(ln_time);
        bins.iter().map(|bin| bin.objects * presence(bin.share * time)).sum::<f64>() / size - 1.0
    };
    let time = libm::exp(roots::increasing(excess, libm::log(size), 700.0));
    bins.iter().map(|bin| presence(bin.share * time)).collect()
}

fn most_popular(bins: &[Bin], size: f64) -> Vec<f64> {
    let take = |room: &mut f64, bin: &Bin| {
        let taken = room.min(bin.objects);
        *room -= taken;
        Some(taken / bin.objects)
    };
    bins.iter().scan(size, take).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::popularity::{average, bins};
    use crate::scenario::testing::{config, plan};

    fn solve(objects: f64, alpha: f64, policy: &str, size: f64) -> (f64, f64) {
        let plan = plan(&format!(
            "workload = {{ kind = 'zipf', objects = {objects}, alpha = {alpha} }}\nstrategy = [{{ eviction = {policy} }}]"
        ));
        let bins = bins(&plan);
        let presence = presence(&bins, plan.strategies[0].usual, size).unwrap();
        (average(&bins, &presence).0, bins.iter().zip(&presence).map(|(bin, presence)| bin.objects * presence).sum())
    }

    /// Icarus 0.8.1 solves the same equation without bins.
    #[test]
    fn binning_costs_less_than_a_ten_thousandth() {
        assert!((solve(1e4, 0.8, "'lru'", 100.0).0 - 0.156_624_6).abs() < 1e-4);
        assert!((solve(1e4, 0.8, "'lru'", 1000.0).0 - 0.436_659_7).abs() < 1e-4);
    }

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn caches_fill_exactly_and_policies_rank_as_theory_says(power in 0.0..9.0f64, alpha in 0.0..10.0f64, share in 0.0..1.1f64) {
            let objects = 10f64.powf(power).round();
            let size = objects.powf(share).floor();
            let mut last = 0.0;
            for policy in ["'fifo'", "'lru'", "'lru', admission = { kind = 'lcp', p = 0.01 }", "'lfu'"] {
                let (hit_ratio, held) = solve(objects, alpha, policy, size);
                prop_assert!((held / size.min(objects) - 1.0).abs() < 1e-6, "{policy} holds {held}");
                prop_assert!(hit_ratio >= last - 1e-7 && hit_ratio <= 1.0 + 1e-12, "{policy}");
                last = hit_ratio;
            }
        }
    }
}
