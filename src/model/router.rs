//! How the network solver treats one router's policies.

use super::dickman;
use super::renewal::{Cache, Timer};
use crate::scenario::plan::{Plan, Policy};
use crate::scenario::policies::{Admission, Eviction, Word};

pub struct Router {
    pub size: f64,
    pub rule: Rule,
    pub keep: Keep,
    /// The logarithm of its characteristic time, which the solver adjusts until the cache is just full.
    pub ln_time: f64,
    /// Its share of all requests, as last worked out.
    pub arrivals: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Timer(Timer),
    /// LRFU, with its γ per request to the network, or else per request seen here. LFU is γ = 0.
    Score {
        gamma: f64,
        own_clock: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Chance(f64),
    Down,
    ByLatency([f64; 3], Word),
}

impl Router {
    pub fn new(plan: &Plan, policy: Policy, size: u32) -> Result<Self, String> {
        let rule = match policy.eviction {
            Eviction::Lru {} => Rule::Timer(Timer::Renewed),
            Eviction::Fifo {} => Rule::Timer(Timer::Fixed),
            Eviction::Random {} => Rule::Timer(Timer::Memoryless),
            Eviction::Lfu {} => Rule::Score { gamma: 0.0, own_clock: false },
            Eviction::Lrfu { history: false, .. } => {
                return Err("The threshold model needs LRFU to remember evicted objects.".into());
            }
            Eviction::Lrfu { gamma, clock: "seconds", .. } => {
                Rule::Score { gamma: gamma / plan.rate(), own_clock: false }
            }
            Eviction::Lrfu { gamma, .. } => Rule::Score { gamma, own_clock: true },
            _ => return Err("The solver covers LRU, FIFO, Random, LFU and LRFU.".into()),
        };
        let queued = plan.packets.is_some() && plan.has_bandwidth();
        let keep = match policy.admission {
            Admission::Lce {} => Keep::Chance(1.0),
            Admission::Lcp { p } => Keep::Chance(p),
            Admission::Lcd {} => Keep::Down,
            Admission::ProbCache { .. } | Admission::Cl4m {} | Admission::Edge {} => {
                return Err("This admission depends on each request's path, which the solver does not follow.".into());
            }
            Admission::Lac { epsilon: 0.0, .. } => Keep::Chance(0.0),
            // Corollary 3.1 of the LAC analysis, which needs every object to have the same latencies.
            Admission::Lac { symmetric: true, epsilon, .. } | Admission::LacPlus { symmetric: true, epsilon, .. } => {
                if epsilon == 0.0 || rule != Rule::Timer(Timer::Renewed) || plan.topology.routers > 1 {
                    return Err("Symmetric admission is known to equal LRU only on one LRU cache, where all objects \
                                have the same latencies."
                        .into());
                }
                Keep::Chance(1.0)
            }
            Admission::LacPlus { .. } => {
                return Err(
                    "LAC+'s outliers depend on each object's own past, which the solver does not follow.".into()
                );
            }
            Admission::Lac { .. } if queued && plan.chunks() > 1 => {
                return Err("LAC needs each chunk's latency, and M/D/1 does not describe a window of chunks.".into());
            }
            Admission::Lac { reference: "max", .. } if queued => {
                return Err("The largest latency in a queue grows without end, so LAC has no steady state.".into());
            }
            Admission::Lac { epsilon, beta, gamma, reference, .. } => {
                Keep::ByLatency([epsilon, beta, gamma], reference)
            }
        };
        Ok(Self { size: size.into(), rule, keep, ln_time: libm::log(f64::from(size.max(1))), arrivals: 1.0 })
    }

    /// The cache as one object finds it. `time` is the characteristic time, `rate` the object's request rate here,
    /// `keep` its chance of being kept, and `sharpest` the highest threshold to work with: a higher one is scaled down
    /// to it.
    #[inline]
    pub fn cache(&self, time: f64, rate: f64, keep: f64, sharpest: f64) -> Cache {
        let keep_after = if self.keep == Keep::Down { [0.0, 1.0] } else { [keep; 2] };
        let (timer, time) = match self.rule {
            _ if self.size == 0.0 => (Timer::Renewed, 0.0),
            Rule::Timer(timer) => (timer, time),
            // The threshold c = e^(−γT)·(1 + 1/γT) makes T Che's time for a large γ, and the inverse of the least
            // cached rate for a small one. Each object then gets the timer that would give it its presence.
            Rule::Score { gamma, own_clock } => {
                let fading = (gamma * time * if own_clock { self.arrivals } else { 1.0 }).max(1.0 / sharpest);
                (
                    Timer::Renewed,
                    dickman::ln_absence(rate * time / fading, libm::log1p(1.0 / fading) - fading).min(600.0) / rate,
                )
            }
        };
        Cache { timer, time, keep, keep_after }
    }
}
