//! First in, first out. Objects leave in the order in which they came, whatever their hits.
//! Martina, Garetto and Leonardi (arXiv 1307.6702) model it; see `model/che.rs`.

use super::Evict;
use crate::cache::{Setup, Slot};
use crate::scenario::streams::Stream;

/// Slots fill in order, so the oldest is always the one after the last replaced.
#[derive(Default)]
pub struct Fifo {
    oldest: Slot,
    used: u32,
}

impl Fifo {
    pub fn new(_: Setup) -> Self {
        Self::default()
    }
}

impl Evict for Fifo {
    #[inline(always)]
    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        let victim = self.oldest;
        self.oldest = if victim + 1 == self.used { 0 } else { victim + 1 };
        victim
    }

    #[inline(always)]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        self.used = self.used.max(slot + 1);
    }

    fn waiting(&self) -> Option<(Slot, bool)> {
        Some((self.oldest, false))
    }

    fn order(&self) -> Vec<Slot> {
        (self.oldest..self.used).chain(0..self.oldest).collect()
    }

    fn explain_order(&self) -> &'static str {
        "newest arrival first"
    }

    fn explain(&self) -> String {
        "it had been here longest".into()
    }
}
