//! Paths that leave the shortest one to the origin: to a nearer copy, or by way of the cache that an object hashes to.
//!
//! Nearest-replica routing is the ideal one of Rossini and Rossi, "Coupling caching and forwarding" (2014): routers know
//! of every copy at no cost. Hash routing is the symmetric scheme of Saino, Psaras and Pavlou, "Hash-routing schemes for
//! information centric networking" (2013).

use super::routers::Routers;
use crate::network::deployment::Deployment;
use crate::network::routes::Stop;
use crate::network::search::Search;
use crate::scenario::policies::Routing;
use crate::scenario::streams::mix;
use crate::workload::Request;
use crate::workload::alias::Alias;

pub struct Detours {
    /// Under hash routing, shares the objects among the routers by the size of their caches.
    shares: Option<Alias>,
    search: Search,
    stops: Vec<Stop>,
}

/// Keeps an object's cache apart from its origin, which is also a hash of its number.
const SALT: u64 = 0x6861_7368 << 32;

impl Detours {
    /// `None` where requests keep to the shortest path, as they do when there is no cache to go to.
    pub fn new(deployment: &Deployment, strategy: usize) -> Option<Self> {
        let (routing, sizes) = (deployment.plan.strategies[strategy].routing, deployment.sizes(strategy));
        let shares = || Alias::new(&sizes.iter().map(|&size| f64::from(size)).collect::<Vec<_>>());
        (routing != Routing::ShortestPath {} && sizes.iter().any(|&size| size > 0)).then(|| Self {
            shares: (routing == Routing::Hash {}).then(shares),
            search: Search::default(),
            stops: Vec::new(),
        })
    }

    /// The path to take instead of `usual`, and the place on it of the only cache to ask, if there is just one.
    pub fn path<'a>(
        &'a mut self,
        deployment: &Deployment,
        routers: &Routers,
        request: &Request,
        usual: &'a [Stop],
    ) -> (&'a [Stop], Option<usize>) {
        let (network, first) = (&deployment.network, usual[0].router);
        let goal = match &self.shares {
            Some(shares) => shares.pick(mix(SALT ^ u64::from(request.object))),
            None => {
                let holds = |router: u32| routers.caches[router as usize].holds(request.object);
                let hops = usual.iter().position(|stop| holds(stop.router)).unwrap_or(usual.len());
                let Some(nearer) = self.search.nearest(&network.graph, first, hops as u32, holds) else {
                    return (usual, None);
                };
                nearer
            }
        };
        self.stops.clear();
        self.search.path(&network.graph, first, goal, |router, edge| self.stops.push(Stop { router, lane: edge.lane }));
        let at = self.stops.len();
        deployment.routes.walk(network, goal, request.destination, &mut self.stops);
        (&self.stops, self.shares.as_ref().map(|_| at))
    }
}
