//! CLOCK, or second chance. A hit only marks its object. A hand goes round the slots, clearing marks, and evicts the
//! first object that has none. Corbató, "A paging experiment with the Multics system" (1968).

use super::Evict;
use crate::cache::{Setup, Slot, put};
use crate::maths::order::Arrange;
use crate::scenario::streams::Stream;

#[derive(Default)]
pub struct Clock {
    marked: Vec<bool>,
    hand: usize,
}

impl Clock {
    pub fn new(_: Setup) -> Self {
        Self::default()
    }
}

impl Evict for Clock {
    #[inline]
    fn on_hit(&mut self, slot: Slot, _: f64) {
        self.marked[slot as usize] = true;
    }

    fn evict(&mut self, _: &[u32], _: u32, _: &mut Stream) -> Slot {
        loop {
            let slot = self.hand;
            self.hand = if slot + 1 == self.marked.len() { 0 } else { slot + 1 };
            if !std::mem::take(&mut self.marked[slot]) {
                return slot as Slot;
            }
        }
    }

    #[inline]
    fn on_insert(&mut self, slot: Slot, _: u32) {
        put(&mut self.marked, slot, false);
    }

    fn order(&self) -> Vec<Slot> {
        let mut slots: Vec<Slot> =
            (self.hand..self.marked.len()).chain(0..self.hand).map(|slot| slot as Slot).collect();
        slots.arrange_by(|&slot| self.marked[slot as usize]);
        slots
    }

    fn explain_order(&self) -> &'static str {
        "those hit since the hand passed first"
    }

    fn explain(&self) -> String {
        "it had no hit since the hand last passed".into()
    }
}
