//! Segmented LRU. The cache is a stack of LRU segments, equal but for a remainder in the lowest.
//! Each hit lifts an object by one, and victims come from the
//! lowest, so a scan cannot flush what has been hit. Karedla, Love and Wherry, "Caching strategies to improve disk
//! system performance" (1994), have two segments; libCacheSim has four.

use super::Evict;
use crate::cache::segments::Segments;
use crate::cache::{Setup, Slot};
use crate::scenario::streams::Stream;

pub struct Slru(Segments);

impl Slru {
    pub fn new(setup: Setup, segments: f64) -> Self {
        let segments = (segments as u32).min(setup.capacity).max(1);
        Self(Segments::new(setup.capacity, &vec![setup.capacity / segments; segments as usize - 1]))
    }
}

impl Evict for Slru {
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.0.promote(slot);
    }

    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        let slot = self.0.victim().unwrap_or(0);
        self.0.remove(slot);
        slot
    }

    fn on_insert(&mut self, slot: Slot, _: u32) {
        self.0.insert(slot);
    }

    fn order(&self) -> Vec<Slot> {
        self.0.slots()
    }

    fn explain_order(&self) -> &'static str {
        "highest segment first"
    }

    fn explain(&self) -> String {
        "it was the oldest in the lowest segment".into()
    }
}
