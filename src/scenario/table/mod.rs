//! The parameter table: every setting of the scenario format, declared once.
//!
//! Saved links rely on the defaults, so a released default never changes.

mod claims;
mod demand;
mod network;
mod run;
mod strategy;
mod teaching;
mod view;

pub use {claims::*, demand::*, network::*, run::*, strategy::*, teaching::*, view::*};

use super::limits;
use super::number::{Number, Unit};
use super::policies::{Admission, Eviction, Placement, Routing, Sizing};
use super::schema::{Kind, Param, Type};
use super::units::Dimension;

const fn count(noun: &'static str, min: u32, max: u64) -> Number {
    Number::new(Unit::Count(noun), min as f64, max as f64)
}

const fn line_of_text(longest: usize) -> Type {
    Type::Text { longest, multiline: false }
}

const fn group(key: &'static str, label: &'static str, fields: &'static [Param], help: &'static str) -> Param {
    Param::new(key, label, Type::Group(fields), help)
}

const fn list(item: &'static Param, most: usize) -> Param {
    Param::new(item.key, item.label, Type::List { item, most }, item.help)
}

const fn real(min: f64, max: f64) -> Number {
    Number::new(Unit::Real(""), min, max)
}

/// A time on the simulation's clock.
const MOMENT: Number = Number::new(Unit::Quantity(Dimension::Time), 1e-3, 1e12).log(10.0, 1e7);
const MOST_ROUTERS: u64 = limits::ROUTERS as u64;
pub const ROUTER_NUMBER: Number = count("", 0, MOST_ROUTERS - 1).linear(0.0, 30.0);

pub const SCENARIO: Param = group(
    "",
    "Scenario",
    &[
        VERSION, NAME, NOTES, SEED, TOPOLOGY, WORKLOAD, CACHE, STRATEGIES, RUN, EVENTS, SWEEP, CLAIMS, CHALLENGE, VIEW,
        STEPS,
    ],
    "",
);

pub const VERSION: Param =
    Param::number("version", "Format version", count("", 1, 1), "The version of the scenario format.").default("1");
pub const NAME: Param = Param::new("name", "Name", line_of_text(200), "The scenario's title.");
pub const NOTES: Param = Param::new(
    "notes",
    "Notes",
    Type::Text { longest: 20_000, multiline: true },
    "Plain text shown with the scenario.",
);
pub const SEED: Param = Param::number(
    "seed",
    "Seed",
    count("", 0, (1 << 53) - 1).linear(1.0, 100.0),
    "Fixes every random draw. The same seed gives the same figures on every machine.",
)
.default("1");
