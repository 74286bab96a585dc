//! The instant engine's short cut. On a small network whose links never change, a request can end in only a few ways:
//! so far along one of the ready-made paths. Each ending's delay is worked out once, and links and routers hear of a
//! whole run of requests from a count of each. The figures are those of the long way, to the last bit.

use super::lanes::Lanes;
use super::measured::Visits;
use super::meter::Outcome;
use super::state::State;
use crate::cache::Cache;
use crate::cache::admission::Way;
use crate::network::deployment::Deployment;
use crate::network::routes::{Routes, Stop};
use crate::scenario::policies::{Admission, Eviction};
use crate::scenario::streams::Stream;
use crate::workload::{BATCH, Request};

pub struct Ledger {
    /// For each path in turn, and within it by the routers that missed.
    endings: Vec<Ending>,
    /// Whether every miss is admitted, and in any order, so that one pass up the path does all.
    admits_all: bool,
}

#[derive(Clone, Copy)]
struct Ending {
    delay: f64,
    hops: u32,
    hit: bool,
    count: u64,
}

/// Each ready-made path, with its site.
fn paths(deployment: &Deployment) -> impl Iterator<Item = (u32, &[Stop])> {
    let ends = (0..deployment.network.sites.len() as u32)
        .flat_map(|site| (0..deployment.routes.destination_count()).map(move |to| (site, to)));
    ends.map(|(site, destination)| (site, deployment.routes.ready(site, destination).1))
}

/// Takes each request up its path, leaving a copy at every miss on the way.
#[inline(never)]
fn climb(caches: &mut [Cache], routes: &Routes, batch: &[Request], endings: &mut [u32], stream: &mut Stream) {
    for (request, ending) in batch.iter().zip(endings) {
        let (first, stops) = routes.ready(request.site, request.destination);
        *ending = first;
        for stop in stops {
            if caches[stop.router as usize].fetch(request, stream) {
                break;
            }
            *ending += 1;
        }
    }
}

impl Ledger {
    /// `None` where the short cut does not hold.
    pub fn new(deployment: &Deployment, strategy: usize, lanes: &Lanes) -> Option<Self> {
        let (plan, mut endings) = (&deployment.plan, Vec::new());
        (deployment.routes.is_ready() && plan.events.is_empty() && plan.packets.is_none()).then_some(())?;
        for (site, path) in paths(deployment) {
            let mut delay = lanes.round_trip(deployment.network.access_lane(site));
            for misses in 0..=path.len() {
                endings.push(Ending { delay, hops: misses as u32 + 1, hit: misses < path.len(), count: 0 });
                delay += path.get(misses).map_or(0.0, |stop| lanes.round_trip(stop.lane));
            }
        }
        let strategy = &plan.strategies[strategy];
        let is_plain = strategy
            .policies
            .all()
            .all(|policy| policy.admission == Admission::Lce {} && policy.eviction != Eviction::Random {});
        // Timing evictions and counting chances both need the long way through each cache.
        let is_plain = is_plain && !plan.policies().any(|policy| policy.admission.is_latency_aware());
        Some(Self { endings, admits_all: is_plain && strategy.placement.is_none() && !plan.times_evictions() })
    }

    /// Whether so many requests repay the cost of closing the books.
    pub fn suits(&self, count: u64) -> bool {
        count >= self.endings.len() as u64 / 2
    }

    /// Serves `count` requests, which must not pass a cut of the meter. `way` is for the admission policy.
    pub fn serve(&mut self, state: &mut State, deployment: &Deployment, way: Way, mut count: u64) {
        let (mut requests, mut endings) = ([Request::default(); BATCH], [0; BATCH]);
        while count > 0 {
            let batch = &mut requests[..count.min(BATCH as u64) as usize];
            state.requests.fill(batch);
            self.find_endings(state, deployment, way, batch, &mut endings);
            state.meter.record(batch.iter().zip(&endings).map(|(request, &ending)| {
                let ending = &mut self.endings[ending as usize];
                ending.count += 1;
                Outcome {
                    rank: request.rank,
                    class: request.class,
                    asked: 1,
                    hits: ending.hit.into(),
                    merged: 0,
                    hops: ending.hops.into(),
                    delay: ending.delay,
                }
            }));
            (state.now, count) = (batch[batch.len() - 1].time, count - batch.len() as u64);
        }
        self.close(state, deployment);
    }

    #[inline(never)]
    fn find_endings(
        &self,
        state: &mut State,
        deployment: &Deployment,
        way: Way,
        batch: &[Request],
        endings: &mut [u32],
    ) {
        let State { routers, lanes, .. } = state;
        match &mut routers.caches[..] {
            [only] if self.admits_all => return only.replay(batch, endings, &mut routers.eviction),
            caches if self.admits_all => {
                return climb(caches, &deployment.routes, batch, endings, &mut routers.eviction);
            }
            _ => {}
        }
        for (request, ending) in batch.iter().zip(endings) {
            let (first, stops) = deployment.routes.ready(request.site, request.destination);
            let misses = routers.ask(request, stops, None);
            routers.bring_back::<false>(request.object, Way { stops, ..way }, None, misses, lanes);
            *ending = first + misses as u32;
        }
    }

    /// Hands the counts to the links and routers.
    fn close(&mut self, state: &mut State, deployment: &Deployment) {
        let mut rest = &mut self.endings[..];
        for (site, path) in paths(deployment) {
            let endings = rest.split_off_mut(..=path.len()).unwrap_or_default();
            let mut onward = std::mem::take(&mut endings[path.len()].count);
            for (stop, ending) in path.iter().zip(endings).rev() {
                let hits = std::mem::take(&mut ending.count);
                state.lanes.carry(stop.lane, onward);
                onward += hits;
                state.routers.visits[stop.router as usize].add(&Visits { requests: onward, hits });
            }
            state.lanes.carry(deployment.network.access_lane(site), onward);
        }
    }
}
