//! What all the runs of one plan share, and what they cost in memory.

use std::sync::Arc;

use crate::cache::admission::Admitter;
use crate::cache::eviction::Evictor;
use crate::cache::{Cache, Setup};
use crate::network;
use crate::network::deployment::Deployment;
use crate::network::routes::Routes;
use crate::scenario::limits;
use crate::scenario::plan::Plan;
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
    plan.objects() * u64::from(plan.chunks())
}

impl World {
    pub fn new(plan: &Plan) -> Self {
        let deployment = Deployment::new(plan);
        Self { demand: Arc::new(Demand::new(&deployment)), deployment }
    }

    pub fn caches(&self, strategy: usize) -> Vec<Cache> {
        let plan = &self.deployment.plan;
        let dense_objects =
            (items(plan).saturating_mul(plan.topology.routers.into()) <= DENSE_ENTRIES).then(|| items(plan) as u32);
        let cache = |(router, size): (u32, u32)| {
            Cache::new(
                self.deployment.policy(strategy, router),
                Setup { capacity: size.saturating_mul(plan.chunks()), dense_objects },
            )
        };
        (0..).zip(self.deployment.sizes(strategy)).map(cache).collect()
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
    const PER_SLOT: f64 = 48.0;
    const PER_REMEMBERED: f64 = 32.0;
    let topology = &plan.topology;
    let (routers, objects) = (f64::from(topology.routers), items(plan) as f64);
    let chunks = f64::from(plan.chunks());
    let lanes = f64::from(2 * topology.link_count() + topology.users.count() + topology.origins.count());
    let held = |size: u32| (f64::from(size) * chunks).min(objects);
    let own: f64 = plan.sizes.own.values().map(|&size| held(size)).sum();
    let slots = own + (routers - plan.sizes.own.len() as f64) * held(plan.sizes.usual);
    // A request leaves its mark on at most each router of its path.
    let marks = plan.requests() as f64 * chunks * f64::from(topology.longest_path());
    let policies = || plan.strategies[strategy].policies.all();
    let by_eviction = if policies().any(|policy| Evictor::remembers_all(policy.eviction)) { 1.0 } else { 0.0 };
    let by_admission =
        if policies().any(|policy| Admitter::remembers_all(policy.admission)) { 1.0 / chunks } else { 0.0 };
    let remembered = (by_eviction + by_admission) * (routers * objects).min(marks);
    let queued = if plan.packets.is_some() { limits::OUTSTANDING_CHUNKS as f64 * 200.0 } else { 0.0 };
    queued
        + 20.0 * (routers * objects).min(DENSE_ENTRIES as f64)
        + routers * (size_of::<Cache>() + 100) as f64
        + lanes * 130.0
        + slots.min(marks) * PER_SLOT
        + remembered * PER_REMEMBERED
        + Routes::estimated_bytes(topology, plan.workload.catalogs)
}
