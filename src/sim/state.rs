//! What a run has whichever engine drives it: requests, caches, links and measurements.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lanes::Lanes;
use super::measured::{Measured, Use};
use super::meter::{Cut, Meter};
use super::routers::Routers;
use super::world::{World, items, remembers};
use crate::maths::ratio::Ratio;
use crate::workload::Requests;

pub struct State {
    pub world: Arc<World>,
    pub requests: Requests,
    pub routers: Routers,
    pub lanes: Lanes,
    pub meter: Meter,
    /// Only the requests that reach this router are measured.
    pub focus: Option<u32>,
    /// The simulated time, in seconds.
    pub now: f64,
    /// The time and the lanes' use when the measurement began, and when the present window did.
    marks: [(f64, Vec<Use>); 2],
    tracks_load: bool,
    fill: Option<f64>,
    eviction_time: Ratio,
    /// The request at which policies next forget the objects that have faded.
    pub forget_at: u64,
}

impl State {
    pub fn new(world: Arc<World>, strategy: usize, replica: u32, focus: Option<u32>) -> Self {
        let plan = &world.deployment.plan;
        Self {
            requests: Requests::new(world.demand.clone(), replica),
            routers: Routers::new(&world, strategy, replica),
            lanes: Lanes::new(&world.deployment),
            meter: Meter::new(plan),
            focus,
            now: 0.0,
            marks: Default::default(),
            tracks_load: plan.has_bandwidth(),
            fill: None,
            eviction_time: Ratio::default(),
            forget_at: if plan.workload.shot_noise().is_some() && remembers(plan, strategy) != [false; 2] {
                0
            } else {
                u64::MAX
            },
            world,
        }
    }

    /// The time and the lanes' use since a mark.
    fn since(&self, (time, before): &(f64, Vec<Use>)) -> (f64, Vec<Use>) {
        let mut used = self.lanes.used(self.now);
        for (used, before) in used.iter_mut().zip(before) {
            *used = Use { transfers: used.transfers - before.transfers, busy: (used.busy - before.busy).max(0.0) };
        }
        (self.now - time, used)
    }

    /// Tells the meter that `count` more requests have finished.
    #[inline]
    pub fn finished(&mut self, count: u64) {
        let Cut { warmed, window } = self.meter.advance(count, self.now);
        if let Some(window) = window.filter(|_| self.tracks_load) {
            let (elapsed, used) = self.since(&self.marks[1]);
            self.meter.note_load(window, used.iter().map(|lane| lane.busy).fold(0.0, f64::max), elapsed);
            self.marks[1] = (self.now, self.lanes.used(self.now));
        }
        if window.is_some() && self.meter.position() > self.world.deployment.plan.warmup {
            self.routers
                .caches
                .first()
                .and_then(|cache| cache.idle_time(self.now))
                .into_iter()
                .for_each(|time| self.eviction_time.add(time, 1.0));
        }
        if self.meter.position() >= self.forget_at {
            self.forget();
        }
        if warmed {
            self.fill = self.routers.fill(items(&self.world.deployment.plan));
            self.routers.restart_counts();
            self.marks[0] = (self.now, self.lanes.used(self.now));
        }
    }

    /// It comes round seldom enough to cost a few steps for each request.
    fn forget(&mut self) {
        let (chunks, routers) = (self.world.deployment.plan.chunks(), self.routers.caches.len());
        let live: FxHashSet<u32> = self.requests.live().map(|object| object % (u32::MAX / chunks)).collect();
        self.routers.caches.iter_mut().for_each(|cache| cache.forget(chunks, &|object| live.contains(&object)));
        self.forget_at = self.meter.position() + (20_000 + live.len() + routers) as u64;
    }

    pub fn measured(&self) -> Measured {
        let (elapsed, used) = self.since(&self.marks[0]);
        let mut measured = self.meter.read(self.now, self.world.traffic(&self.routers.visits, used, elapsed));
        measured.totals.chances = self.routers.chances();
        measured.totals.eviction_time = self.eviction_time;
        Measured { fill: self.fill, ..measured }
    }
}
