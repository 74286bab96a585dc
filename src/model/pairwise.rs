//! The pairwise model of one LRFU cache: Li, Simon and Gravey, "Caching policies for in-network
//! caching", equations 6 to 11.
//!
//! As printed, equation 9 does not conserve the cache's slots. Here the flows are balanced: only the
//! object at position s leaves the first s, and only one from outside them enters. Equation 7 does not
//! fade the rival's score, which is why the model drifts from simulation as γ grows.

use super::popularity::Bin;
use crate::maths::roots;

/// It takes bins² × size steps for each iteration.
pub const MOST_SLOTS: u32 = 1_000;
pub const MOST_BINS: f64 = 90.0;

/// Each bin's presence, or `None` if the iteration does not settle. `shares` are the request shares now, which
/// differ from the bins' own after a shift (equation 11); `gamma` is per request.
pub fn presence(bins: &[Bin], shares: &[f64], gamma: f64, size: u32) -> Option<Vec<f64>> {
    if f64::from(size) >= bins.iter().map(|bin| bin.objects).sum() {
        return Some(vec![1.0; bins.len()]);
    }
    // Equations 8 and 11: the chance that a request for b lifts it over c.
    let passes = |b: usize, c: usize| {
        let lead = libm::log((gamma + bins[b].share) / bins[c].share).max(0.0);
        if lead == 0.0 { 0.0 } else { -libm::expm1(-shares[b] * lead / gamma.max(1e-300)) }
    };
    let count = bins.len();
    let passing: Vec<f64> = (0..count * count).map(|i| passes(i / count, i % count)).collect();
    let (mut within, mut at) = (vec![0.0; count], shares.to_vec());
    for _ in 0..size {
        let mut settled = false;
        for _ in 0..2_000 {
            // An object is no rival to itself, so its own bin has one fewer.
            let others = |b: usize, c: usize| bins[c].objects - if b == c { 1.0 } else { 0.0 };
            let enter =
                |b: usize| shares[b] * (0..count).map(|c| others(b, c) * at[c] * passing[b * count + c]).sum::<f64>();
            let leave = |b: usize| {
                (0..count)
                    .map(|c| others(b, c) * shares[c] * (1.0 - within[c] - at[c]).max(0.0) * passing[c * count + b])
                    .sum::<f64>()
            };
            let odds: Vec<f64> = (0..count).map(|b| (enter(b) + 1e-150) / (leave(b) + 1e-100)).collect();
            // The balance fixes the odds only up to a factor, which the one slot settles.
            let with = |factor: f64, b: usize| (1.0 - within[b]).max(0.0) * (1.0 - 1.0 / (1.0 + factor * odds[b]));
            let excess = |ln_factor: f64| {
                libm::log((0..count).map(|b| bins[b].objects * with(libm::exp(ln_factor), b)).sum::<f64>().max(1e-300))
            };
            let factor = libm::exp(roots::increasing(excess, 0.0, 400.0, 1e-9));
            let mut moved = 0.0;
            for (b, at) in at.iter_mut().enumerate() {
                let step = (with(factor, b) - *at) / 2.0;
                (*at, moved) = (*at + step, moved + bins[b].objects * step.abs());
            }
            settled = moved < 2e-5;
            if settled {
                break;
            }
        }
        settled.then_some(())?;
        within.iter_mut().zip(&at).for_each(|(within, at)| *within = (*within + at).min(1.0));
    }
    Some(within)
}
