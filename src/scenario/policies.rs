//! The list of policies. One entry here and one file under `cache/` put a policy in the format,
//! the page's menus, the sweeps, the reference and the property tests.
//!
//! An entry reads `file::Type { setting: PARAM } = (name in files, label, what it does)`.

use super::node::Node;
use super::number::{Number, Unit};
use super::schema::{Kind, Param};

macro_rules! eviction_policies {
    ($expand:ident) => {
        $expand! {
            Eviction:
            lru::Lru {} = ("lru", "LRU", "evicts the least recently used"),
            fifo::Fifo {} = ("fifo", "FIFO", "evicts the oldest arrival"),
            random::Random {} = ("random", "Random", "evicts at random"),
            lfu::Lfu {} = ("lfu", "LFU", "evicts the least often requested"),
        }
    };
}

macro_rules! admission_policies {
    ($expand:ident) => {
        $expand! {
            Admission:
            lce::Lce {} = ("lce", "Everywhere (LCE)", "keeps a copy everywhere"),
            lcp::Lcp { p: KEEP_CHANCE } = ("lcp", "By chance (LCP)", "keeps a copy by chance"),
            lcd::Lcd {} = ("lcd", "One hop down (LCD)", "copies one hop down"),
        }
    };
}

const KEEP_CHANCE: Param = Param::number(
    "p",
    "Chance to keep p",
    Number::new(Unit::Real(""), 0.0, 1.0).log(0.001, 1.0),
    "The probability that a router keeps a copy of an object passing through it.",
)
.required("0.1");

macro_rules! declare {
    ($family:ident: $($file:ident::$policy:ident { $($setting:ident: $param:ident),* }
        = ($name:literal, $label:literal, $help:literal),)*) => {
        /// A policy and its settings.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $family {
            $($policy { $($setting: f64),* }),*
        }

        impl $family {
            pub const KINDS: &[Kind] = &[$(Kind::new($name, $label, $help, &[$($param),*])),*];

            pub fn read(node: Node) -> Option<Self> {
                match node.kind()?.name {
                    $($name => Some(Self::$policy { $($setting: node.get(&$param).number()?),* }),)*
                    _ => None,
                }
            }

            }
    };
}

eviction_policies!(declare);
admission_policies!(declare);

pub(crate) use {admission_policies, eviction_policies};
