//! Least frequently used. The router counts every request that reaches it, and counts outlive
//! eviction, so under fixed popularity the cache settles on the most popular objects. Ties go
//! against the object touched longest ago. An admitted object always enters, so one slot keeps churning.

use super::Evict;
use crate::cache::heap::Heap;
use crate::cache::index::History;
use crate::cache::{Setup, Slot};
use crate::scenario::numerals;
use crate::scenario::streams::Stream;

pub struct Lfu {
    /// The counts of objects that are not cached. A cached object's count is in its key.
    counts: History<u64>,
    /// Keyed by count, then by the tick of the last touch.
    cached: Heap<(u64, u64)>,
    tick: u64,
}

impl Lfu {
    pub fn new(setup: Setup) -> Self {
        Self { counts: History::new(setup.dense_objects), cached: Heap::new(), tick: 0 }
    }

    #[inline]
    fn touch(&mut self, slot: Slot, count: u64) {
        self.tick += 1;
        self.cached.set(slot, (count, self.tick));
    }
}

impl Evict for Lfu {
    const REMEMBERS_ALL: bool = true;

    #[inline(never)]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.touch(slot, self.cached.key(slot).0 + 1);
    }

    #[inline(never)]
    fn on_miss(&mut self, object: u32, _: f64) {
        *self.counts.entry(object) += 1;
    }

    #[inline(never)]
    fn evict(&mut self, objects: &[u32], _: u32, _: &mut Stream) -> Slot {
        let ((count, _), slot) = self.cached.lowest().unwrap_or_default();
        *self.counts.entry(objects[slot as usize]) = count;
        slot
    }

    #[inline(never)]
    fn on_insert(&mut self, slot: Slot, object: u32) {
        let count = *self.counts.entry(object);
        self.touch(slot, count);
    }

    fn forget(&mut self, is_live: &dyn Fn(u32) -> bool) {
        self.counts.retain(is_live);
    }

    fn order(&self) -> Vec<Slot> {
        self.cached.slots()
    }

    fn explain_order(&self) -> &'static str {
        "most often requested first"
    }

    fn explain(&self) -> String {
        let ((count, _), _) = self.cached.lowest().unwrap_or_default();
        format!("it had the fewest requests here, {}", numerals::grouped(count))
    }
}
