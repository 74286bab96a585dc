//! The instant engine: each request completes before the next, so nothing queues.
//! Its delay is Σ (2 × delay + size / bandwidth) over the links crossed, and its clock reads
//! requests over the total rate.

use std::sync::Arc;

use super::journey::Journey;
use super::measured::{Measured, Use, Visits};
use super::meter::{Meter, Outcome};
use super::routers::Routers;
use super::world::World;
use crate::cache::admission::Arrival;
use crate::network::routes::Stop;
use crate::workload::{Request, Requests};

const BATCH: usize = 256;

pub struct Instant {
    world: Arc<World>,
    pub requests: Requests,
    pub routers: Routers,
    pub meter: Meter,
    /// Only the requests that reach this router are measured.
    focus: Option<u32>,
    lanes: Vec<Lane>,
    /// The request at which `routers.visits` and the lanes' counts started.
    counted_from: u64,
    scratch: Vec<Stop>,
}

struct Lane {
    round_trip: f64,
    transfers: u64,
}

impl Instant {
    pub fn new(world: Arc<World>, strategy: usize, replica: u32, focus: Option<u32>) -> Self {
        let plan = &world.plan;
        let lane = |link: &crate::scenario::topology::LinkSpec| Lane {
            round_trip: link.round_trip(plan.workload.object_bytes),
            transfers: 0,
        };
        Self {
            requests: Requests::new(world.demand.clone(), replica),
            routers: Routers::new(world.caches(strategy), plan.seed, replica),
            meter: Meter::new(plan.warmup, plan.measure),
            focus,
            lanes: world.network.lanes.iter().map(lane).collect(),
            counted_from: 0,
            scratch: Vec::new(),
            world,
        }
    }

    fn seconds(&self, requests: u64) -> f64 {
        requests as f64 / self.world.plan.rate()
    }

    /// Serves `count` more requests, and returns their journeys if `TOLD`.
    pub fn advance<const TOLD: bool>(&mut self, count: u64) -> Vec<Journey> {
        let (world, end) = (self.world.clone(), self.meter.position() + count);
        let (mut buffer, mut journeys) = ([Request::default(); BATCH], Vec::new());
        while self.meter.position() < end {
            let position = self.meter.position();
            let batch = &mut buffer[..(end - position).min(self.meter.room()).min(BATCH as u64) as usize];
            self.requests.fill(batch);
            for (request, number) in batch.iter().zip(position + 1..) {
                if let Some(journey) = self.serve::<TOLD>(&world, request) {
                    journeys.push(Journey { number, ..journey });
                }
            }
            if self.meter.advance(batch.len() as u64, self.seconds(position + batch.len() as u64)) {
                self.routers.visits.fill(Visits::default());
                self.lanes.iter_mut().for_each(|lane| lane.transfers = 0);
                self.counted_from = self.meter.position();
            }
        }
        journeys
    }

    #[inline]
    fn serve<const TOLD: bool>(&mut self, world: &World, request: &Request) -> Option<Journey> {
        let path = world.routes.path(&world.network, request.site, request.destination, &mut self.scratch);
        let mut cross = |lane: u32| {
            let lane = &mut self.lanes[lane as usize];
            lane.transfers += 1;
            lane.round_trip
        };
        let mut delay = cross(world.network.access_lane(request.site));
        let mut misses = 0;
        for stop in path {
            if self.routers.request(stop.router, request.object) {
                break;
            }
            delay += cross(stop.lane);
            misses += 1;
        }

        let (mut caches_passed, mut decisions) = (0, Vec::new());
        for stop in path[..misses].iter().rev() {
            if self.routers.has_cache(stop.router) {
                if let Some(mut decision) =
                    self.routers.offer::<TOLD>(stop.router, request.object, &Arrival { caches_passed })
                {
                    decision.evicted = decision.evicted.map(|(victim, why)| (self.requests.rank_of(victim), why));
                    decisions.push(decision);
                }
                caches_passed += 1;
            }
        }

        let hit = misses < path.len();
        let asked = &path[..misses + usize::from(hit)];
        let outcome = Outcome { rank: request.rank, hit, hops: misses as u32 + 1, delay };
        match self.focus {
            None => self.meter.record(outcome),
            Some(router) => {
                if let Some(at) = asked.iter().position(|stop| stop.router == router) {
                    self.meter.record(Outcome { hit: at == misses, ..outcome });
                }
            }
        }
        TOLD.then(|| {
            let route = asked.iter().map(|stop| stop.router).collect();
            Journey { number: 0, rank: request.rank, route, hit, delay, decisions }
        })
    }

    pub fn measured(&self) -> Measured {
        let bytes = self.world.plan.workload.object_bytes;
        let lanes = self.lanes.iter().zip(&self.world.network.lanes);
        let lanes = lanes.map(|(lane, link)| Use {
            transfers: lane.transfers,
            busy: lane.transfers as f64 * link.transmission(bytes),
        });
        let position = self.meter.position();
        let traffic =
            self.world.traffic(&self.routers.visits, lanes.collect(), self.seconds(position - self.counted_from));
        self.meter.read(self.seconds(position), traffic)
    }
}
