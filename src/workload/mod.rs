//! Request streams. A stream depends on the seed and the replica alone, so every strategy sees the same requests.

pub mod alias;
pub mod ranks;
pub mod zipf;

use std::sync::Arc;

use crate::network::Network;
use crate::network::routes::Routes;
use crate::scenario::plan::{Catalogs, Plan};
use crate::scenario::streams::{Purpose, Stream, mix, scale};
use alias::Alias;
use zipf::Zipf;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Request {
    pub object: u32,
    /// The object's popularity rank in its catalog, from 0.
    pub rank: u32,
    /// An index into the network's sites.
    pub site: u32,
    /// Where the object lives, as `Routes` numbers it.
    pub destination: u32,
}

/// The tables that all replicas and strategies of a plan share.
pub struct Demand {
    ranks: Zipf,
    objects: u32,
    /// `None` when there is one site.
    sites: Option<Alias>,
    destinations: u32,
    catalogs: Catalogs,
    seed: u64,
}

impl Demand {
    pub fn new(plan: &Plan, network: &Network) -> Self {
        let workload = &plan.workload;
        let rates: Vec<f64> = network.sites.iter().map(|&router| workload.rates.at(router)).collect();
        Self {
            ranks: Zipf::new(workload.objects, workload.alpha),
            objects: workload.objects,
            sites: (rates.len() > 1).then(|| Alias::new(&rates)),
            destinations: Routes::destinations(&plan.topology, workload.catalogs),
            catalogs: workload.catalogs,
            seed: plan.seed,
        }
    }
}

/// One replica's requests.
pub struct Requests {
    demand: Arc<Demand>,
    objects: Stream,
    sites: Stream,
    origins: Stream,
    /// Decides which origin holds each object of a spread catalog.
    homes: u64,
}

impl Requests {
    pub fn new(demand: Arc<Demand>, replica: u32) -> Self {
        let [objects, sites, mut origins] = [Purpose::Objects, Purpose::Sites, Purpose::Origins]
            .map(|purpose| Stream::new(demand.seed, replica, purpose));
        Self { homes: origins.bits(), demand, objects, sites, origins }
    }

    /// Fills `batch` with the next requests. How the stream is cut into batches makes no difference.
    pub fn fill(&mut self, batch: &mut [Request]) {
        let demand = &*self.demand;
        for request in batch.iter_mut() {
            let rank = demand.ranks.draw(&mut self.objects);
            *request = Request { object: rank, rank, site: 0, destination: 0 };
        }
        if let Some(sites) = &demand.sites {
            batch.iter_mut().for_each(|request| request.site = sites.pick(self.sites.bits()));
        }
        if demand.destinations > 1 {
            for request in batch {
                if demand.catalogs == Catalogs::PerOrigin {
                    request.destination = self.origins.below(demand.destinations);
                    request.object += request.destination * demand.objects;
                } else {
                    request.destination = scale(mix(self.homes ^ u64::from(request.object)), demand.destinations).0;
                }
            }
        }
    }

    pub fn rank_of(&self, object: u32) -> u32 {
        object % self.demand.objects
    }
}
