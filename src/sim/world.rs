//! What all the runs of one plan share, and what they cost in memory.

use std::sync::Arc;

use crate::cache::eviction::Evictor;
use crate::cache::{Cache, Setup};
use crate::network::routes::Routes;
use crate::network::{self, Network};
use crate::scenario::plan::Plan;
use crate::workload::Demand;

use super::measured::{Traffic, Use, Visits};

/// Caches index objects by array while all those arrays together stay below this many entries.
const DENSE_ENTRIES: u64 = 1 << 20;

pub struct World {
    pub plan: Plan,
    pub network: Network,
    pub routes: Routes,
    pub demand: Arc<Demand>,
}

impl World {
    pub fn new(plan: &Plan) -> Self {
        let network = Network::build(&plan.topology);
        Self {
            routes: Routes::new(&network, &plan.topology, plan.workload.catalogs),
            demand: Arc::new(Demand::new(plan, &network)),
            plan: plan.clone(),
            network,
        }
    }

    pub fn caches(&self, strategy: usize) -> Vec<Cache> {
        let plan = &self.plan;
        let dense_objects =
            (plan.objects() * u64::from(plan.topology.routers) <= DENSE_ENTRIES).then(|| plan.objects() as u32);
        let cache = |router| {
            Cache::new(plan.strategies[strategy].at(router), Setup { capacity: plan.sizes.at(router), dense_objects })
        };
        (0..plan.topology.routers).map(cache).collect()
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
            places: network::places(&self.plan.topology).into_iter().map(total).collect(),
            busiest: [peak(&lanes[self.network.origin_lanes()]), peak(&lanes)],
            lanes: if self.plan.topology.routers > network::DETAIL_LIMIT { Vec::new() } else { lanes },
        }
    }
}

/// A generous estimate of one run's memory, worked out without building anything.
pub fn estimated_bytes(plan: &Plan, strategy: usize) -> f64 {
    const PER_SLOT: f64 = 48.0;
    const PER_REMEMBERED: f64 = 32.0;
    let topology = &plan.topology;
    let (routers, objects) = (f64::from(topology.routers), plan.objects() as f64);
    let lanes = f64::from(2 * topology.link_count() + topology.users.count() + topology.origins.count());
    let held = |size: u32| f64::from(size).min(objects);
    let own: f64 = plan.sizes.own.values().map(|&size| held(size)).sum();
    let slots = own + (routers - plan.sizes.own.len() as f64) * held(plan.sizes.usual);
    // A request leaves its mark on at most each router of its path.
    let marks = plan.requests() as f64 * f64::from(topology.longest_path());
    let policies = &plan.strategies[strategy];
    let remembers =
        policies.own.values().chain([&policies.usual]).any(|policy| Evictor::remembers_all(policy.eviction));
    let remembered = if remembers { (routers * objects).min(marks) } else { 0.0 };
    8.0 * (routers * objects).min(DENSE_ENTRIES as f64)
        + routers * (size_of::<Cache>() + 100) as f64
        + lanes * 72.0
        + slots.min(marks) * PER_SLOT
        + remembered * PER_REMEMBERED
        + Routes::estimated_bytes(topology, plan.workload.catalogs)
}
