//! What a cache holds: objects in numbered slots, and the way from an object to its slot.

use super::eviction::Evict;
use super::index::Index;
use super::{Setup, Slot};
use crate::scenario::streams::Stream;
use crate::workload::Request;

pub struct Store {
    pub capacity: u32,
    /// The object in each slot. Slots fill in order and never empty.
    pub objects: Vec<u32>,
    pub index: Index,
}

impl Store {
    pub fn new(setup: Setup) -> Self {
        Self {
            capacity: setup.capacity,
            objects: Vec::new(),
            index: Index::new(setup.dense_objects.filter(|_| setup.capacity > 0)),
        }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.objects.len() >= self.capacity as usize
    }

    /// Stores an object that is not here. Returns its slot, and the object that left for it.
    #[inline(always)]
    pub fn admit(&mut self, policy: &mut impl Evict, object: u32, stream: &mut Stream) -> (Slot, Option<u32>) {
        let (slot, victim) = if self.is_full() {
            let slot = policy.evict(&self.objects, object, stream);
            let victim = std::mem::replace(&mut self.objects[slot as usize], object);
            self.index.remove(victim);
            (slot, Some(victim))
        } else {
            self.objects.push(object);
            (self.objects.len() as Slot - 1, None)
        };
        self.index.insert(object, slot);
        policy.on_insert(slot, object);
        (slot, victim)
    }

    /// Says whether a request hits, and stores its object if not.
    #[inline(always)]
    pub fn fetch(
        &mut self,
        policy: &mut impl Evict,
        &Request { object, time, .. }: &Request,
        stream: &mut Stream,
    ) -> bool {
        if let Some(slot) = self.index.get(object) {
            policy.on_hit(slot, time);
            return true;
        } else if self.capacity > 0 {
            policy.on_miss(object, time);
            self.admit(policy, object, stream);
        }
        false
    }

    /// Fetches each request in turn, and sets its entry of `misses` to 0 or 1. Each policy gets a loop of its own.
    #[inline(never)]
    pub fn replay(&mut self, policy: &mut impl Evict, requests: &[Request], misses: &mut [u32], stream: &mut Stream) {
        requests.iter().zip(misses).for_each(|(request, miss)| *miss = (!self.fetch(policy, request, stream)).into());
    }
}
