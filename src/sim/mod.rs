//! The simulator. A run can stop after any request and go on later, with the same result.

pub mod curve;
mod detour;
mod instant;
pub mod journey;
mod lanes;
mod ledger;
pub mod measured;
mod meter;
mod packet;
mod pending;
#[cfg(test)]
mod policy_tests;
mod routers;
mod state;
#[cfg(test)]
pub mod tests;
pub mod world;

use std::sync::Arc;

use instant::Instant;
use journey::{Journey, Wires};
use measured::{Measured, Overload};
use packet::Packet;
use state::State;
use world::World;

enum Engine {
    Instant(Box<Instant>),
    Packet(Box<Packet>),
}

/// One replica of one strategy.
pub struct Simulation {
    state: State,
    engine: Engine,
    /// Requests served, or passed over after an overload.
    position: u64,
    total: u64,
    /// The measurements at the end of the run. A watcher may step on past it without changing them.
    result: Option<Measured>,
}

impl Simulation {
    /// With a `focus`, only the requests that reach that router are measured, and a hit is a hit there.
    pub fn new(world: Arc<World>, strategy: usize, replica: u32, focus: Option<u32>) -> Self {
        let (packets, total) = (world.deployment.plan.packets, world.deployment.plan.requests());
        let mut state = State::new(world, strategy, replica, focus);
        Self {
            engine: match packets {
                Some(packets) => Engine::Packet(Packet::new(&mut state, packets).into()),
                None => Engine::Instant(Instant::new(&state).into()),
            },
            state,
            position: 0,
            total,
            result: None,
        }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    fn is_finished(&self) -> bool {
        self.result.is_some()
    }

    /// Serves `count` more requests, and returns their journeys if `TOLD`.
    pub fn advance<const TOLD: bool>(&mut self, count: u64) -> Vec<Journey> {
        let within = count.min(self.total.saturating_sub(self.position));
        let mut journeys = self.drive::<TOLD>(within);
        if self.result.is_none() {
            self.result = self.conclude();
        }
        journeys.extend(self.drive::<TOLD>(count - within));
        self.position = (self.position + count).max(if self.is_finished() { self.total } else { 0 });
        journeys
    }

    fn drive<const TOLD: bool>(&mut self, count: u64) -> Vec<Journey> {
        match &mut self.engine {
            Engine::Packet(packet) => packet.advance::<TOLD>(&mut self.state, count),
            Engine::Instant(instant) => instant.advance::<TOLD>(&mut self.state, count),
        }
    }

    /// The final measurements, if the run is over or cannot go on.
    fn conclude(&mut self) -> Option<Measured> {
        let packet = match &mut self.engine {
            Engine::Packet(packet) if packet.is_swamped() => packet,
            _ => return self.state.meter.is_finished().then(|| self.state.measured()),
        };
        let overload = Overload { unfinished: packet.abandon(&mut self.state), time: self.state.now };
        Some(Measured {
            progress: self.total,
            finished: true,
            warm: true,
            overload: Some(overload),
            ..self.state.measured()
        })
    }

    pub fn measured(&self) -> Measured {
        self.result.clone().unwrap_or_else(|| Measured { progress: self.position, ..self.state.measured() })
    }

    pub fn routers(&self) -> u32 {
        self.state.routers.visits.len() as u32
    }

    /// A router's capacity, and the rank in each of its slots in use.
    pub fn holding(&self, router: u32) -> (u32, impl Fn(usize) -> Option<u32>) {
        let (capacity, held) = self.state.routers.holding(router);
        (capacity, move |slot: usize| Some(self.state.rank_held(*held.get(slot)?)))
    }

    /// The ranks that a router holds, from the safest to the next victim, and how that order reads.
    pub fn listing(&self, router: u32) -> (Vec<u32>, &'static str) {
        let (items, order) = match self.state.routers.caches.get(router as usize) {
            Some(cache) => (cache.eviction_order().into_iter().rev().collect(), cache.explain_order()),
            None => (self.state.routers.holding(router).1.to_vec(), "placed in advance"),
        };
        (items.into_iter().map(|item| self.state.rank_held(item)).collect(), order)
    }

    /// In the packet engine: what travelled during the last advance if it was told, or else what is travelling now.
    pub fn wires(&self) -> Option<Wires> {
        let (Engine::Packet(packet), now) = (&self.engine, self.state.now) else { return None };
        let (from, transits) = match packet.transits.is_empty() {
            true => (now, packet.in_flight(&self.state)),
            false => (packet.watched_from, packet.transits.clone()),
        };
        Some(Wires { from, until: now, transits, queues: self.state.lanes.queues(now).take(500).collect() })
    }
}
