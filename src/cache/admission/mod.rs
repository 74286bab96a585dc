//! Admission policies, one a file. `scenario/policies.rs` lists them.

use super::Setup;
use crate::scenario::policies::{Admission, admission_policies};

/// A fetched object passing through a router on its way back to the user.
pub struct Arrival {
    /// The whole object's number, even where caches hold chunks.
    pub object: u32,
    /// Seconds from when this router asked for it.
    pub latency: f64,
    /// How many caches it has passed since the copy or origin that served it.
    pub caches_passed: u32,
}

/// A policy also has `fn new(Setup, settings…) -> Self`, taking the settings that its declaration lists.
pub trait Admit {
    /// Whether memory grows with the objects seen.
    const REMEMBERS_ALL: bool = false;

    /// The probability of keeping a copy.
    fn chance(&mut self, arrival: &Arrival) -> f64;

    fn on_admit(&mut self, _arrival: &Arrival) {}

    /// Drops what is remembered of objects that are not live.
    fn forget(&mut self, _is_live: &dyn Fn(u32) -> bool) {}

    /// The probability that the eviction policy hears of a hit.
    fn hit_chance(&self) -> f64 {
        1.0
    }

    /// Why the chance is what it is, to follow it in brackets.
    fn explain(&self, arrival: &Arrival) -> String;
}

macro_rules! dispatch {
    ($family:ident: $($file:ident::$policy:ident { $($setting:ident: $type:ty = $param:ident),* } = $words:tt,)*) => {
        $(pub mod $file;)*

        /// An enum instead of a trait object, so that the hot path can inline each policy.
        pub enum Admitter {
            $($policy($file::$policy)),*
        }

        impl Admitter {
            pub fn new(policy: Admission, setup: Setup) -> Self {
                match policy {
                    $(Admission::$policy { $($setting),* } => Self::$policy($file::$policy::new(setup, $($setting),*))),*
                }
            }

            pub fn remembers_all(policy: Admission) -> bool {
                match policy {
                    $(Admission::$policy { .. } => $file::$policy::REMEMBERS_ALL),*
                }
            }
        }

        macro_rules! each {
            ($admitter:expr, $name:ident => $call:expr) => {
                match $admitter { $(Admitter::$policy($name) => $call),* }
            };
        }
    };
}

admission_policies!(dispatch);

impl Admit for Admitter {
    #[inline]
    fn chance(&mut self, arrival: &Arrival) -> f64 {
        each!(self, policy => policy.chance(arrival))
    }

    #[inline]
    fn on_admit(&mut self, arrival: &Arrival) {
        each!(self, policy => policy.on_admit(arrival))
    }

    fn forget(&mut self, is_live: &dyn Fn(u32) -> bool) {
        each!(self, policy => policy.forget(is_live))
    }

    #[inline]
    fn hit_chance(&self) -> f64 {
        each!(self, policy => policy.hit_chance())
    }

    fn explain(&self, arrival: &Arrival) -> String {
        each!(self, policy => policy.explain(arrival))
    }
}
