//! What all the runs of one plan share, and what they cost in memory.

use std::sync::Arc;

use crate::cache::admission::{Admitter, Way};
use crate::cache::eviction::Evictor;
use crate::cache::{Cache, Setup};
use crate::network;
use crate::network::deployment::Deployment;
use crate::network::routes::Routes;
use crate::scenario::limits;
use crate::scenario::plan::Plan;
use crate::scenario::policies::{Admission, Placement};
use crate::workload::Demand;

use super::measured::{Traffic, Use, Visits};

/// Caches index objects by array while all those arrays together stay below this many entries.
const DENSE_ENTRIES: u64 = 1 << 20;

pub struct World {
    pub deployment: Deployment,
    pub demand: Arc<Demand>,
}

/// The things that caches can hold: chunks in the packet engine, or else objects.
pub fn items(plan: &Plan) -> u64 {
    if plan.workload.shot_noise().is_some() {
        u64::from(u32::MAX) - 1
    } else {
        plan.objects() * u64::from(plan.chunks())
    }
}

/// Whether a strategy's eviction, and its admission, remember objects that they do not hold.
pub fn remembers(plan: &Plan, strategy: usize) -> [bool; 2] {
    let policies = || plan.strategies[strategy].policies.all();
    [
        policies().any(|policy| Evictor::remembers_all(policy.eviction)),
        policies().any(|policy| Admitter::remembers_all(policy.admission)),
    ]
}

impl World {
    pub fn new(plan: &Plan) -> Self {
        let deployment = Deployment::new(plan);
        Self { demand: Arc::new(Demand::new(&deployment)), deployment }
    }

    pub fn dense_objects(&self) -> Option<u32> {
        let plan = &self.deployment.plan;
        (items(plan).saturating_mul(plan.topology.routers.into()) <= DENSE_ENTRIES).then(|| items(plan) as u32)
    }

    pub fn caches(&self, strategy: usize) -> Vec<Cache> {
        let (plan, dense_objects) = (&self.deployment.plan, self.dense_objects());
        let cache = |(router, size): (u32, u32)| {
            let mut cache = Cache::new(
                self.deployment.policy(strategy, router),
                Setup { capacity: size.saturating_mul(plan.chunks()), dense_objects },
            );
            if plan.times_evictions() {
                cache.time_evictions();
            }
            cache
        };
        (0..).zip(self.deployment.sizes(strategy).iter().copied()).map(cache).collect()
    }

    /// What a strategy's admission needs to know of the network, or `None` if it does not look at the path.
    pub fn way(&self, strategy: usize) -> Option<Way<'_>> {
        let admissions = || self.deployment.plan.strategies[strategy].policies.all().map(|policy| policy.admission);
        let is_central = admissions().any(|admission| admission == Admission::Cl4m {});
        admissions().any(Admission::reads_the_way).then(|| Way {
            sizes: self.deployment.sizes(strategy),
            betweenness: if is_central { self.deployment.betweenness() } else { &[] },
            ..Way::default()
        })
    }

    /// Summarises each router's visits and each lane's use.
    pub fn traffic(&self, visits: &[Visits], lanes: Vec<Use>, elapsed: f64) -> Traffic {
        let total = |routers: std::ops::Range<u32>| {
            let mut total = Visits::default();
            routers.for_each(|router| total.add(&visits[router as usize]));
            total
        };
        let peak = |lanes: &[Use]| lanes.iter().map(|lane| lane.busy).fold(0.0, f64::max);
        Traffic {
            elapsed,
            places: network::places(&self.deployment.plan.topology).into_iter().map(total).collect(),
            busiest: [peak(&lanes[self.deployment.network.origin_lanes()]), peak(&lanes)],
            lanes: if self.deployment.plan.topology.routers > network::DETAIL_LIMIT { Vec::new() } else { lanes },
        }
    }
}

/// A generous estimate of one run's memory, worked out without building anything.
pub fn estimated_bytes(plan: &Plan, strategy: usize) -> f64 {
    const PER_SLOT: f64 = 72.0;
    const PER_GHOST: f64 = 40.0;
    const PER_REMEMBERED: f64 = 32.0;
    let topology = &plan.topology;
    let (routers, objects) = (f64::from(topology.routers), items(plan) as f64);
    let chunks = f64::from(plan.chunks());
    let lanes = f64::from(2 * topology.link_count() + topology.users.count() + topology.origins.count());
    let queued = if plan.packets.is_some() { limits::OUTSTANDING_CHUNKS as f64 * 400.0 } else { 0.0 };
    let held = |size: u32| (f64::from(size) * chunks).min(objects);
    let own: f64 = plan.sizes.own.values().map(|&size| held(size)).sum();
    let slots = own + (plan.budget as f64 * chunks).min(routers * objects);
    let trace = plan.workload.trace().map_or(0.0, |trace| 4.0 * f64::from(trace.len()));
    let fixed =
        trace + Routes::estimated_bytes(topology, plan.workload.catalogs, plan.packets.is_some()) + lanes * 130.0;
    match plan.strategies[strategy].placement {
        Some(Placement::Lbnd {}) => return fixed + queued,
        // Drawing is done before the first request, so the weight given to a slot also bounds that wait.
        Some(_) => return fixed + queued + slots / chunks * 40.0,
        None => {}
    }
    // A request leaves its mark on at most each router of its path.
    let marks = plan.requests() as f64 * chunks * f64::from(topology.longest_path());
    let live = plan.workload.shot_noise().map(|demand| demand.live_objects().min(plan.requests() as f64));
    let [by_eviction, by_admission] = remembers(plan, strategy).map(f64::from);
    let known = live.map_or(routers * objects, |live| {
        chunks * (2.0 * live + 20_000.0) * routers.min(4.0 * f64::from(topology.longest_path()))
    });
    let remembered = (by_eviction + by_admission / chunks) * known.min(marks);

    let policies = &plan.strategies[strategy];
    let ghosts = policies.policies.all().map(|policy| policy.eviction.ghosts_per_slot()).fold(0.0, f64::max);
    let foreseen = if policies.reads_the_future() {
        4.0 * plan.requests() as f64 + PER_REMEMBERED * objects.min(marks)
    } else {
        0.0
    };
    queued
        + foreseen
        + (slots * ghosts).min(marks) * PER_GHOST
        + live.unwrap_or(0.0) * 100.0
        + 20.0 * (routers * objects).min(DENSE_ENTRIES as f64)
        + routers * (size_of::<Cache>() + 100) as f64
        + slots.min(marks) * PER_SLOT
        + remembered * PER_REMEMBERED
        + fixed
}
