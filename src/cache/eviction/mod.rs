//! Eviction policies, one a file. `scenario/policies.rs` lists them.

use super::store::Store;
use super::{Setup, Slot};
use crate::scenario::policies::{Eviction, eviction_policies};
use crate::scenario::streams::Stream;
use crate::workload::Request;

/// A policy also has `fn new(Setup, settings…) -> Self`, taking the settings that its declaration lists.
pub trait Evict {
    /// Whether memory grows with the objects seen, not only with those held.
    const REMEMBERS_ALL: bool = false;

    /// Offers the objects of all the requests to come, which are costly to list.
    fn foresee(&mut self, _requests: &dyn Fn() -> Vec<u32>) {}

    fn on_hit(&mut self, _slot: Slot, _now: f64) {}

    fn on_miss(&mut self, _object: u32, _now: f64) {}

    /// Chooses the victim in a full cache, given the object in each slot and the one to come. `on_insert` follows.
    fn evict(&mut self, objects: &[u32], newcomer: u32, stream: &mut Stream) -> Slot;

    fn on_insert(&mut self, slot: Slot, object: u32);

    /// Where objects leave in order of time: the next to go, and whether a hit starts an object's wait again.
    fn waiting(&self) -> Option<(Slot, bool)> {
        None
    }

    /// Drops what is remembered of objects that are not live.
    fn forget(&mut self, _is_live: &dyn Fn(u32) -> bool) {}

    /// Every slot in use, the next victim first, as far as that can be known.
    fn order(&self) -> Vec<Slot>;

    /// How the cache reads from the safest object to the next victim: "most recently used first".
    fn explain_order(&self) -> &'static str;

    /// Why the next victim is chosen, to follow "#7 left:".
    fn explain(&self) -> String;
}

macro_rules! dispatch {
    ($family:ident: $($file:ident::$policy:ident { $($setting:ident: $type:ty = $param:ident),* } = $words:tt,)*) => {
        $(mod $file;)*

        /// An enum instead of a trait object, so that the hot path can inline each policy.
        pub enum Evictor {
            $($policy($file::$policy)),*
        }

        impl Evictor {
            pub fn new(policy: Eviction, setup: Setup) -> Self {
                match policy {
                    $(Eviction::$policy { $($setting),* } => Self::$policy($file::$policy::new(setup, $($setting),*))),*
                }
            }

            pub fn remembers_all(policy: Eviction) -> bool {
                match policy {
                    $(Eviction::$policy { .. } => $file::$policy::REMEMBERS_ALL),*
                }
            }
        }

        macro_rules! each {
            ($evictor:expr, $name:ident => $call:expr) => {
                match $evictor { $(Evictor::$policy($name) => $call),* }
            };
        }
    };
}

eviction_policies!(dispatch);

/// These pick the policy once, where going through `Evict` would for each step.
impl Evictor {
    #[inline(always)]
    pub(super) fn fetch(&mut self, store: &mut Store, request: &Request, stream: &mut Stream) -> bool {
        each!(self, policy => store.fetch(policy, request, stream))
    }

    pub(super) fn replay(&mut self, store: &mut Store, requests: &[Request], misses: &mut [u32], stream: &mut Stream) {
        each!(self, policy => store.replay(policy, requests, misses, stream))
    }
}

impl Evict for Evictor {
    fn foresee(&mut self, requests: &dyn Fn() -> Vec<u32>) {
        each!(self, policy => policy.foresee(requests))
    }

    #[inline(always)]
    fn on_hit(&mut self, slot: Slot, now: f64) {
        each!(self, policy => policy.on_hit(slot, now))
    }

    #[inline]
    fn on_miss(&mut self, object: u32, now: f64) {
        each!(self, policy => policy.on_miss(object, now))
    }

    #[inline(always)]
    fn evict(&mut self, objects: &[u32], newcomer: u32, stream: &mut Stream) -> Slot {
        each!(self, policy => policy.evict(objects, newcomer, stream))
    }

    #[inline(always)]
    fn on_insert(&mut self, slot: Slot, object: u32) {
        each!(self, policy => policy.on_insert(slot, object))
    }

    fn waiting(&self) -> Option<(Slot, bool)> {
        each!(self, policy => policy.waiting())
    }

    fn forget(&mut self, is_live: &dyn Fn(u32) -> bool) {
        each!(self, policy => policy.forget(is_live))
    }

    fn order(&self) -> Vec<Slot> {
        each!(self, policy => policy.order())
    }

    fn explain_order(&self) -> &'static str {
        each!(self, policy => policy.explain_order())
    }

    fn explain(&self) -> String {
        each!(self, policy => policy.explain())
    }
}
