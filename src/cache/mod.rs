//! One router's cache. It stores objects in numbered slots; its policies decide what enters and what leaves.

pub mod admission;
pub mod eviction;
mod ghosts;
mod heap;
mod index;
pub mod placement;
mod queue;
mod segments;
pub mod stack;
mod store;
#[cfg(test)]
mod tests;

use crate::scenario::plan::Policy;
use crate::scenario::streams::Stream;
use crate::workload::Request;
use admission::{Admit, Admitter, Arrival};
use eviction::{Evict, Evictor};
use store::Store;

pub type Slot = u32;

/// What a policy may know about its cache when it is made.
#[derive(Clone, Copy)]
pub struct Setup {
    pub capacity: u32,
    /// Object numbers are all below this, and it is small enough to afford an array that long.
    pub dense_objects: Option<u32>,
}

impl Setup {
    /// A share of the capacity, rounded down.
    fn part(self, share: f64) -> u32 {
        (f64::from(self.capacity) * share + 1e-9) as u32
    }
}

/// Sets a slot's entry in a list that grows as slots come into use.
#[inline(always)]
fn put<T: Copy>(list: &mut Vec<T>, slot: Slot, value: T) {
    match list.get_mut(slot as usize) {
        Some(entry) => *entry = value,
        None => grow(list, slot, value),
    }
}

#[cold]
fn grow<T: Copy>(list: &mut Vec<T>, slot: Slot, value: T) {
    list.resize(slot as usize + 1, value);
}

#[derive(Default)]
struct Times {
    now: f64,
    slots: Vec<f64>,
}

pub struct Cache {
    store: Store,
    evictor: Evictor,
    admitter: Admitter,
    /// When each slot was last touched, if evictions are being timed.
    times: Option<Box<Times>>,
}

impl Cache {
    pub fn new(policy: Policy, setup: Setup) -> Self {
        Self {
            store: Store::new(setup),
            evictor: Evictor::new(policy.eviction, setup),
            admitter: Admitter::new(policy.admission, setup),
            times: None,
        }
    }

    /// Starts keeping the times that `idle_time` needs.
    pub fn time_evictions(&mut self) {
        self.times = Some(Box::default());
    }

    /// How long the next victim of a full cache has been waiting to leave, if the policy is one that has such a time.
    pub fn idle_time(&self, now: f64) -> Option<f64> {
        Some(
            now - self
                .times
                .as_ref()
                .filter(|_| self.store.is_full())?
                .slots
                .get(self.evictor.waiting()?.0 as usize)?,
        )
    }

    /// Drops what the policies remember of things that will never be requested again. It changes no decision.
    pub fn forget(&mut self, chunks: u32, is_live: &dyn Fn(u32) -> bool) {
        self.evictor.forget(&|item| is_live(item / chunks));
        self.admitter.forget(is_live);
    }

    pub fn capacity(&self) -> u32 {
        self.store.capacity
    }

    /// Shows the policy every request to come, if it is one that reads the future.
    pub fn foresee(&mut self, requests: &dyn Fn() -> Vec<u32>) {
        self.evictor.foresee(requests);
    }

    /// Looks without the policies noticing.
    pub fn holds(&self, object: u32) -> bool {
        self.store.index.get(object).is_some()
    }

    /// Asks for an object, and says whether it is here.
    #[inline(always)]
    pub fn request(&mut self, object: u32, now: f64, stream: &mut Stream) -> bool {
        let slot = self.store.index.get(object);
        match slot {
            Some(slot) if stream.chance(self.admitter.hit_chance()) => self.evictor.on_hit(slot, now),
            Some(_) => {}
            None => self.evictor.on_miss(object, now),
        }
        if let Some(times) = &mut self.times {
            times.now = now;
            if let Some(slot) = slot.filter(|_| self.evictor.waiting().is_some_and(|(_, renewed)| renewed)) {
                times.slots[slot as usize] = now;
            }
        }
        slot.is_some()
    }

    /// Asks for an object and admits it on a miss, for where the admission policy always would.
    #[inline(always)]
    pub fn fetch(&mut self, request: &Request, stream: &mut Stream) -> bool {
        self.evictor.fetch(&mut self.store, request, stream)
    }

    /// The same for many requests. Each one's entry of `misses` becomes 0 or 1.
    pub fn replay(&mut self, requests: &[Request], misses: &mut [u32], stream: &mut Stream) {
        self.evictor.replay(&mut self.store, requests, misses, stream);
    }

    /// The probability of keeping an object that has just been fetched.
    #[inline]
    pub fn chance(&mut self, arrival: &Arrival) -> f64 {
        self.admitter.chance(arrival)
    }

    /// Stores an object that is not here, and returns the one that left for it. The capacity must not be 0.
    #[inline(always)]
    pub fn admit(&mut self, object: u32, arrival: &Arrival, stream: &mut Stream) -> Option<u32> {
        self.admitter.on_admit(arrival);
        let (slot, victim) = self.store.admit(&mut self.evictor, object, stream);
        if let Some(times) = &mut self.times {
            put(&mut times.slots, slot, times.now);
        }
        victim
    }

    /// In no particular order.
    pub fn objects(&self) -> &[u32] {
        &self.store.objects
    }

    /// The objects held, the next to be evicted first.
    pub fn eviction_order(&self) -> Vec<u32> {
        self.evictor.order().iter().map(|&slot| self.store.objects[slot as usize]).collect()
    }

    pub fn explain_order(&self) -> &'static str {
        self.evictor.explain_order()
    }

    /// Why the next victim will be chosen.
    pub fn explain_eviction(&self) -> String {
        self.evictor.explain()
    }

    pub fn explain_chance(&self, arrival: &Arrival) -> String {
        self.admitter.explain(arrival)
    }
}
