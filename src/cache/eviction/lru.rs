//! Least recently used. Objects stand in order of their last request: a hit moves one to the front,
//! and the one at the back is evicted. Che, Tung and Wang (2002) model it; see `model/che.rs`.

use super::Evict;
use crate::cache::queue::{Links, Queue};
use crate::cache::{Setup, Slot};
use crate::scenario::streams::Stream;

#[derive(Default)]
pub struct Lru {
    links: Links,
    queue: Queue,
}

impl Lru {
    pub fn new(_: Setup) -> Self {
        Self::default()
    }
}

impl Evict for Lru {
    #[inline(always)]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.queue.renew(&mut self.links, slot);
    }

    /// The victim's slot turns to the front at once, ready for the newcomer.
    #[inline(always)]
    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        self.queue.rotate(&self.links)
    }

    #[inline(always)]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        if slot == self.queue.len() {
            self.queue.push(&mut self.links, slot);
        }
    }

    fn waiting(&self) -> Option<(Slot, bool)> {
        Some((self.queue.oldest(), true))
    }

    fn order(&self) -> Vec<Slot> {
        self.queue.slots(&self.links)
    }

    fn explain_order(&self) -> &'static str {
        "most recently used first"
    }

    fn explain(&self) -> String {
        "it had gone longest without a request".into()
    }
}
