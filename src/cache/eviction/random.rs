//! Random eviction. Under independent requests it hits exactly as often as FIFO.
//! Martina, Garetto and Leonardi (arXiv 1307.6702) model it; see `model/che.rs`.

use super::Evict;
use crate::cache::{Setup, Slot};
use crate::scenario::numerals;
use crate::scenario::streams::Stream;

#[derive(Default)]
pub struct Random {
    used: u32,
}

impl Random {
    pub fn new(_: Setup) -> Self {
        Self::default()
    }
}

impl Evict for Random {
    #[inline]
    fn evict(&mut self, _: &[u32], _: u32, stream: &mut Stream) -> Slot {
        stream.below(self.used)
    }

    #[inline]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        self.used = self.used.max(slot + 1);
    }

    fn order(&self) -> Vec<Slot> {
        (0..self.used).collect()
    }

    fn explain_order(&self) -> &'static str {
        "any may go next"
    }

    fn explain(&self) -> String {
        format!("it was drawn at random from {}", numerals::counted(self.used, "object"))
    }
}
