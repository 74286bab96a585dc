//! The list of policies. One entry here and one file under `cache/` put a policy in the format,
//! the page's menus, the sweeps, the reference and the property tests.
//!
//! An entry reads `file::Type { setting: type = PARAM } = (name in files, label, what it does)`.

use super::node::Node;
use super::number::{Number, Unit};
use super::schema::{Kind, Param, Type};

macro_rules! eviction_policies {
    ($expand:ident) => {
        $expand! {
            Eviction:
            lru::Lru {} = ("lru", "LRU", "evicts the least recently used"),
            fifo::Fifo {} = ("fifo", "FIFO", "evicts the oldest arrival"),
            random::Random {} = ("random", "Random", "evicts at random"),
            lfu::Lfu {} = ("lfu", "LFU", "evicts the least often requested"),
            lrfu::Lrfu { gamma: f64 = DECAY, history: bool = HISTORY, clock: Word = CLOCK }
                = ("lrfu", "LRFU", "weighs recency against frequency"),
        }
    };
}

macro_rules! admission_policies {
    ($expand:ident) => {
        $expand! {
            Admission:
            lce::Lce {} = ("lce", "Everywhere (LCE)", "keeps a copy everywhere"),
            lcp::Lcp { p: f64 = KEEP_CHANCE } = ("lcp", "By chance (LCP)", "keeps a copy by chance"),
            lcd::Lcd {} = ("lcd", "One hop down (LCD)", "copies one hop down"),
            lac::Lac { epsilon: f64 = SCALE, beta: f64 = LATENCY_WEIGHT, gamma: f64 = REFERENCE_WEIGHT,
                reference: Word = REFERENCE, symmetric: bool = SYMMETRIC }
                = ("lac", "If slow (LAC)", "keeps what was slow to fetch"),
            lac_plus::LacPlus { epsilon: f64 = SCALE, beta: f64 = LATENCY_WEIGHT, gamma: f64 = REFERENCE_WEIGHT,
                reference: Word = REFERENCE, symmetric: bool = SYMMETRIC, deviations: f64 = DEVIATIONS }
                = ("lac+", "If an outlier (LAC+)", "keeps the slowest objects at once"),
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

const WEIGHT: Number = Number::new(Unit::Real(""), 0.0, 20.0).linear(0.0, 8.0);
const SCALE: Param = Param::number(
    "epsilon",
    "Scale ε",
    Number::new(Unit::Real(""), 0.0, 1e6).log(1e-4, 1.0),
    "The chance of keeping an object that took the usual time: p = min(1, ε·T^β / f^γ), with T and f in seconds.",
)
.required("0.1");
const LATENCY_WEIGHT: Param = Param::number(
    "beta",
    "Latency weight β",
    WEIGHT,
    "How strongly the time T that this fetch took raises the chance of keeping it.",
)
.required("2");
const REFERENCE_WEIGHT: Param = Param::number(
    "gamma",
    "Reference weight γ",
    WEIGHT,
    "How strongly the usual latency f lowers the chance. Equal to β, only the ratio T / f matters.",
)
.required("2");
const REFERENCE: Param = Param::new(
    "reference",
    "Usual latency f",
    Type::Word(&[("mean", "Mean"), ("ewma", "Recent mean"), ("median", "Median"), ("max", "Maximum")]),
    "How a router sums up the latencies of all that it has admitted. The recent mean puts 0.9 on the past.",
)
.default("mean");
const SYMMETRIC: Param = Param::new(
    "symmetric",
    "Symmetric",
    Type::Flag,
    "A hit, too, counts only by chance. Where all objects have the same latencies, the cache then ends up like plain LRU.",
)
.default("false");
const DEVIATIONS: Param = Param::number(
    "deviations",
    "Outlier threshold n",
    Number::new(Unit::Real("σ"), 0.0, 10.0).linear(0.0, 4.0),
    "An object is an outlier when its latency is this many standard deviations above the mean of all objects.",
)
.default("1");

pub const DECAY: Param = Param::number(
    "gamma",
    "Decay γ",
    Number::new(Unit::Real(""), 0.0, 1e3).log(1e-6, 1.0),
    "How fast past requests fade: each counts e^(−γx) after x ticks. 0 is LFU, and from about 0.1 it is LRU.",
)
.required("0.001");
const HISTORY: Param =
    Param::new("history", "Remember evicted objects", Type::Flag, "Whether an object's score outlives its eviction.")
        .default("true");
const CLOCK: Param = Param::new(
    "clock",
    "Clock",
    Type::Word(&[("requests", "Requests seen"), ("seconds", "Seconds")]),
    "What a tick is: a request that this cache sees, or a second.",
)
.default("requests");

const TILT: Param = Param::number(
    "tilt",
    "Tilt",
    Number::new(Unit::Real(""), 0.0, 10.0).linear(0.0, 2.5),
    "Objects are drawn with weight rank^−tilt. 0 is URP, α is PPP, and on a long path the best is α/2.",
)
.derived("α/2");
const CUT: Param = Param::number(
    "cut",
    "Cut",
    Number::new(Unit::Count("objects"), 1.0, 1e9).log(1.0, 1e5),
    "Only this many of the most popular objects are ever placed.",
)
.derived("the mean total cache on a path");
pub const LAYERS: Param = Param::number("layers", "Deepest black layer", Number::new(Unit::Count(""), 0.0, 2e5).linear(0.0, 16.0),
    "Routers from depth 0 to this share the whole budget, and the rest get none. Off a tree, depth is the distance from the nearest origin.").required("1");

/// One of the words that a setting declares.
pub type Word = &'static str;

trait Setting: Sized {
    fn read(node: Node) -> Option<Self>;
}

impl Setting for f64 {
    fn read(node: Node) -> Option<Self> {
        node.number()
    }
}

impl Setting for Option<f64> {
    fn read(node: Node) -> Option<Self> {
        Some(node.number())
    }
}

impl Setting for bool {
    fn read(node: Node) -> Option<Self> {
        Some(node.flag())
    }
}

impl Setting for Word {
    fn read(node: Node) -> Option<Self> {
        node.word()
    }
}

macro_rules! declare {
    ($family:ident: $($file:ident::$policy:ident { $($setting:ident: $type:ty = $param:ident),* }
        = ($name:literal, $label:literal, $help:literal),)*) => {
        /// A policy and its settings.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $family {
            $($policy { $($setting: $type),* }),*
        }

        impl $family {
            pub const KINDS: &[Kind] = &[$(Kind::new($name, $label, $help, &[$($param),*])),*];

            pub fn read(node: Node) -> Option<Self> {
                match node.kind()?.name {
                    $($name => Some(Self::$policy { $($setting: Setting::read(node.get(&$param))?),* }),)*
                    _ => None,
                }
            }

            }
    };
}

eviction_policies!(declare);
admission_policies!(declare);

declare! {
    Placement:
    urp::Urp {} = ("urp", "Uniform (URP)", "holds objects drawn at random"),
    ppp::Ppp {} = ("ppp", "By popularity (PPP)", "holds objects drawn by popularity"),
    tpp::Tpp { tilt: Option<f64> = TILT } = ("tpp", "Tilted (TPP)", "holds objects drawn by the root of popularity"),
    tpp_c::TppC { tilt: Option<f64> = TILT, cut: Option<f64> = CUT } = ("tpp-c", "Tilted and cut (TPP-C)", "holds top objects only, drawn as by TPP"),
    lbnd::Lbnd {} = ("lbnd", "Ideal bound (LBND)", "finds the top objects in order on every path"),
}

declare! {
    Sizing:
    uniform::Uniform {} = ("uniform", "Uniform", "gives every router the same"),
    bow::Bow { layers: f64 = LAYERS } = ("bow", "Black or white (BoW)", "gives it all to the routers nearest the origin"),
    degree::Degree {} = ("degree", "By degree", "shares it by each router's number of links"),
    betweenness::Betweenness {} = ("betweenness", "By betweenness", "shares it by the shortest paths through each router"),
}

pub(crate) use {admission_policies, eviction_policies};

impl Admission {
    pub fn is_latency_aware(&self) -> bool {
        matches!(self, Self::Lac { .. } | Self::LacPlus { .. })
    }
}
