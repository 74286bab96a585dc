//! The simulator. A run can stop after any request and go on later, with the same result.

pub mod histogram;
mod instant;
pub mod journey;
pub mod measured;
mod meter;
pub mod ratio;
mod routers;
#[cfg(test)]
pub mod tests;
pub mod world;

use std::sync::Arc;

use crate::cache::Cache;
use instant::Instant;
use journey::Journey;
use measured::Measured;
use world::World;

/// One replica of one strategy.
pub struct Simulation {
    engine: Instant,
    total: u64,
    /// The measurements at the end of the run. A watcher may step on past it without changing them.
    result: Option<Measured>,
}

impl Simulation {
    /// With a `focus`, only the requests that reach that router are measured, and a hit is a hit there.
    pub fn new(world: Arc<World>, strategy: usize, replica: u32, focus: Option<u32>) -> Self {
        Self { total: world.plan.requests(), engine: Instant::new(world, strategy, replica, focus), result: None }
    }

    /// How many requests have been served.
    pub fn position(&self) -> u64 {
        self.engine.meter.position()
    }

    pub fn is_finished(&self) -> bool {
        self.result.is_some()
    }

    /// Serves `count` more requests, and returns their journeys if `TOLD`.
    pub fn advance<const TOLD: bool>(&mut self, count: u64) -> Vec<Journey> {
        let within = count.min(self.total.saturating_sub(self.position()));
        let mut journeys = self.engine.advance::<TOLD>(within);
        if self.result.is_none() && self.engine.meter.is_finished() {
            self.result = Some(self.engine.measured());
        }
        journeys.extend(self.engine.advance::<TOLD>(count - within));
        journeys
    }

    pub fn measured(&self) -> Measured {
        self.result.clone().unwrap_or_else(|| self.engine.measured())
    }

    pub fn caches(&self) -> &[Cache] {
        &self.engine.routers.caches
    }

    pub fn rank_of(&self, object: u32) -> u32 {
        self.engine.requests.rank_of(object)
    }
}
