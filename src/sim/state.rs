//! What a run has whichever engine drives it: requests, caches, links and measurements.

use std::sync::Arc;

use super::lanes::Lanes;
use super::measured::{Measured, Use};
use super::meter::{Cut, Meter};
use super::routers::Routers;
use super::world::{World, items};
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
}

impl State {
    pub fn new(world: Arc<World>, strategy: usize, replica: u32, focus: Option<u32>) -> Self {
        let plan = &world.deployment.plan;
        Self {
            requests: Requests::new(world.demand.clone(), replica),
            routers: Routers::new(&world, strategy, replica),
            lanes: Lanes::new(&world.deployment),
            meter: Meter::new(plan.warmup, plan.measure),
            focus,
            now: 0.0,
            marks: Default::default(),
            tracks_load: plan.has_bandwidth(),
            fill: None,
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
        if warmed {
            self.fill = self.routers.fill(items(&self.world.deployment.plan));
            self.routers.restart_counts();
            self.marks[0] = (self.now, self.lanes.used(self.now));
        }
    }

    pub fn measured(&self) -> Measured {
        let (elapsed, used) = self.since(&self.marks[0]);
        let mut measured = self.meter.read(self.now, self.world.traffic(&self.routers.visits, used, elapsed));
        measured.totals.chances = self.routers.chances();
        Measured { fill: self.fill, ..measured }
    }
}
