//! Static placement: every cache is filled once, in advance. Section III of Jin, Kim, Yun, Shin, Hong, Lee and Yi,
//! "On the delay scaling laws of cache networks".
//!
//! URP, PPP, TPP and TPP-C differ only in the weights by which a cache draws its objects. LBND is no real placement: for
//! each request, the caches on its path hold the most popular objects in order.

mod draw;

use crate::network::deployment::Deployment;
use crate::scenario::plan::Plan;
use crate::scenario::policies::Placement;
use crate::scenario::streams::{Purpose, Stream};
use draw::Urn;

/// Rank k, up to `cut` in each catalog, is drawn with weight k^−`tilt`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    pub tilt: f64,
    pub cut: u32,
}

impl Weights {
    /// `None` for LBND. `cache_on_path` gives the mean total cache on a request's path.
    pub fn of(plan: &Plan, placement: Placement, cache_on_path: impl FnOnce() -> f64) -> Option<Self> {
        let (alpha, objects) = (plan.workload.alpha()?, plan.workload.objects);
        let (tilt, cut) = match placement {
            Placement::Urp {} => (0.0, objects),
            Placement::Ppp {} => (alpha, objects),
            Placement::Tpp { tilt } => (tilt.unwrap_or(alpha / 2.0), objects),
            Placement::TppC { tilt, cut } => {
                let cut = (cut.unwrap_or_else(cache_on_path) / f64::from(plan.catalog_count())).round();
                (tilt.unwrap_or(alpha / 2.0), (cut as u32).clamp(1, objects))
            }
            Placement::Lbnd {} => return None,
        };
        Some(Self { tilt, cut })
    }
}

/// What every router holds in one run.
pub struct Placed {
    sizes: Vec<u32>,
    /// Each router's objects, ascending, and where they start. Empty for LBND.
    objects: Vec<u32>,
    starts: Vec<usize>,
    chunks: u32,
    catalog: u32,
    catalogs: u32,
}

impl Placed {
    /// `None` if the strategy has no placement.
    pub fn new(deployment: &Deployment, strategy: usize, replica: u32) -> Option<Self> {
        let plan = &deployment.plan;
        let weights =
            Weights::of(plan, plan.strategies[strategy].placement?, || deployment.mean_cache_on_path(strategy));
        let (catalog, catalogs, sizes) =
            (plan.workload.objects, plan.catalog_count(), deployment.sizes(strategy).to_vec());
        let (mut objects, mut starts) = (Vec::new(), Vec::new());
        if let Some(weights) = weights {
            let (mut urn, mut stream) =
                (Urn::new(weights, catalogs), Stream::new(plan.seed, replica, Purpose::Placement));
            for &size in &sizes {
                let start = objects.len();
                starts.push(start);
                urn.draw(size, &mut stream, |rank, own| objects.push(own * catalog + rank));
                objects[start..].sort_unstable();
            }
            starts.push(objects.len());
        }
        Some(Self { sizes, objects, starts, chunks: plan.chunks(), catalog, catalogs })
    }

    /// `passed` counts the slots on the request's path so far.
    #[inline(never)]
    pub fn has(&self, router: u32, item: u32, passed: &mut u32) -> bool {
        let object = if self.chunks == 1 { item } else { item / self.chunks };
        if !self.starts.is_empty() {
            return self.holding(router).1.binary_search(&object).is_ok();
        }
        *passed = passed.saturating_add(self.sizes[router as usize]);
        // Equal ranks of different catalogs are equally popular, and take turns.
        (if self.catalogs == 1 { object } else { object % self.catalog * self.catalogs + object / self.catalog })
            < *passed
    }

    /// A router's capacity, and its objects.
    #[inline]
    pub fn holding(&self, router: u32) -> (u32, &[u32]) {
        match self.starts.get(router as usize..router as usize + 2) {
            Some(&[start, end]) => (self.sizes[router as usize], &self.objects[start..end]),
            _ => (0, &[]),
        }
    }
}
