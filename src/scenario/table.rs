//! The parameter table: every setting of the scenario format, declared once.
//!
//! Saved links rely on the defaults, so a released default never changes.

use super::limits;
use super::number::{Number, Unit};
use super::policies::{Admission, Eviction};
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

const MOST_ROUTERS: u64 = limits::ROUTERS as u64;
const ROUTER_NUMBER: Number = count("", 0, MOST_ROUTERS - 1);

pub const SCENARIO: Param =
    group("", "Scenario", &[VERSION, NAME, NOTES, SEED, TOPOLOGY, WORKLOAD, CACHE, STRATEGIES, RUN, SWEEP, VIEW], "");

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

// Network

pub const TOPOLOGY: Param = Param::new(
    "topology",
    "Network",
    Type::Choice { kinds: &[LINE, RING, TREE, CUSTOM], shared: &[USERS, ORIGINS, ACCESS_LINK, LINK, ORIGIN_LINK] },
    "The routers, their links, and where users and origins attach. Routers are numbered from 0.",
)
.required("line");

pub const LINE: Kind = Kind::new("line", "Line", "routers in a row", &[LINE_ROUTERS]);
pub const RING: Kind = Kind::new("ring", "Ring", "routers in a loop", &[RING_ROUTERS]);
pub const TREE: Kind = Kind::new("tree", "Tree", "a hierarchy, numbered breadth first", &[DEPTH, ARITY, ROOT_ARITY]);
pub const CUSTOM: Kind = Kind::new("custom", "Drawn", "any network, router by router", &[DRAWN_ROUTERS, DRAWN_LINKS]);

pub const LINE_ROUTERS: Param = Param::number(
    "routers",
    "Routers",
    count("routers", 1, MOST_ROUTERS).log(1.0, 200.0),
    "How many routers the line has. Each holds a cache.",
)
.required("3");
pub const RING_ROUTERS: Param = Param::number(
    "routers",
    "Routers",
    count("routers", 3, MOST_ROUTERS).log(3.0, 200.0),
    "How many routers the ring has. Each holds a cache.",
)
.required("9");
pub const DEPTH: Param = Param::number(
    "depth",
    "Depth",
    count("levels", 0, 64).linear(0.0, 10.0),
    "How many levels of routers lie below the root.",
)
.required("2");
pub const ARITY: Param = Param::number(
    "arity",
    "Branches",
    count("per router", 1, MOST_ROUTERS).linear(1.0, 8.0),
    "How many children each router above the leaves has.",
)
.required("2");
pub const ROOT_ARITY: Param = Param::number(
    "root_arity",
    "Branches at the root",
    count("", 1, MOST_ROUTERS).linear(1.0, 16.0),
    "How many children the root has.",
)
.derived("same as the others")
.rare();

pub const USERS: Param =
    Param::new("users", "Users at", Type::Routers, "The routers where requests enter: all, leaves, or router numbers.")
        .derived("line: router 0; tree: leaves; others: all")
        .rare();
pub const ORIGINS: Param = Param::new(
    "origins",
    "Origins at",
    Type::Routers,
    "The routers with an origin server, which answers what no cache does: all, leaves, or router numbers.",
)
.derived("line: the last router; ring and tree: router 0; others: all")
.rare();

pub const BANDWIDTH: Param = Param::number(
    "bandwidth",
    "Bandwidth",
    Number::new(Unit::Quantity(Dimension::Bandwidth), 1.0, f64::INFINITY).log(1e4, 1e11),
    "How fast the link carries data. An object takes its size over this to cross.",
)
.default("unlimited");
pub const DELAY: Param = Param::number(
    "delay",
    "Delay",
    Number::new(Unit::Quantity(Dimension::Time), 0.0, 86_400.0).log(1e-4, 1.0),
    "The time to travel the link one way. A request and its answer each pay it.",
)
.default("1 ms");
const LINK_FIELDS: &[Param] = &[BANDWIDTH, DELAY];
pub const ACCESS_LINK: Param = group("access_link", "Access links", LINK_FIELDS, "From users to their router.").rare();
pub const LINK: Param = group("link", "Router links", LINK_FIELDS, "Between two routers.").rare();
pub const ORIGIN_LINK: Param = group("origin_link", "Origin links", LINK_FIELDS, "From a router to its origin.").rare();

const COORDINATE: Number = Number::new(Unit::Real(""), -1e9, 1e9);
pub const X: Param =
    Param::number("x", "X", COORDINATE, "Position in the picture, rightward. Links are about 100 long.")
        .derived("laid out for you");
pub const Y: Param =
    Param::number("y", "Y", COORDINATE, "Position in the picture, downward.").derived("laid out for you");
const OWN_LINK_FIELDS: &[Param] =
    &[BANDWIDTH.derived("as for its kind of link"), DELAY.derived("as for its kind of link")];
pub const OWN_ACCESS_LINK: Param = group("access_link", "Access link", OWN_LINK_FIELDS, "This router's access link.");
pub const OWN_ORIGIN_LINK: Param = group("origin_link", "Origin link", OWN_LINK_FIELDS, "This router's origin link.");
pub const DRAWN_ROUTERS: Param = list(
    &group("routers", "Routers", &[X, Y, OWN_ACCESS_LINK, OWN_ORIGIN_LINK], "One table for each router, in order."),
    limits::ROUTERS as usize,
);
pub const FROM: Param = Param::number("from", "From", ROUTER_NUMBER, "The router at one end.").required("0");
pub const TO: Param = Param::number("to", "To", ROUTER_NUMBER, "The router at the other end.").required("1");
pub const OWN_BANDWIDTH: Param = OWN_LINK_FIELDS[0];
pub const OWN_DELAY: Param = OWN_LINK_FIELDS[1];
pub const DRAWN_LINKS: Param = list(
    &group("links", "Links", &[FROM, TO, OWN_BANDWIDTH, OWN_DELAY], "One table for each link. Links carry both ways."),
    limits::LINKS,
);

// Demand

pub const WORKLOAD: Param = Param::new(
    "workload",
    "Demand",
    Type::Choice { kinds: &[ZIPF], shared: &[OBJECT_SIZE, CATALOGS, SITES] },
    "What the users ask for.",
)
.required("zipf");
const ZIPF: Kind =
    Kind::new("zipf", "Zipf", "independent requests, with popularity ∝ rank^−α", &[ALPHA, OBJECTS, RATE]);

pub const ALPHA: Param = Param::number(
    "alpha",
    "Skew α",
    Number::new(Unit::Real(""), 0.0, 10.0).linear(0.0, 2.5),
    "How unequal popularity is. At 0 all objects are alike; the higher, the more the top few dominate.",
)
.required("0.8");
pub const OBJECTS: Param = Param::number(
    "objects",
    "Objects",
    count("objects", 1, limits::SOLVED_OBJECTS).log(10.0, 1e7),
    "How many different objects can be requested.",
)
.required("10000");
pub const RATE: Param = Param::number(
    "rate",
    "Requests",
    Number::new(Unit::Real("/s per site"), 1e-9, 1e9).log(0.01, 1e4),
    "How many requests each user site sends a second.",
)
.default("1");
pub const OBJECT_SIZE: Param = Param::number(
    "object_size",
    "Object size",
    Number::new(Unit::Quantity(Dimension::Size), 1.0, 1e12).log(100.0, 1e9),
    "The size of every object. It matters on links with limited bandwidth.",
)
.default("10 kB")
.rare();
pub const CATALOGS: Param = Param::new(
    "catalogs",
    "With several origins",
    Type::Word(&[
        ("spread", "Each object at one origin"),
        ("mirrored", "The nearest origin serves"),
        ("per-origin", "Each has its own catalog"),
    ]),
    "Where objects live: each at one random origin, at all of them, or in a catalog for each origin.",
)
.default("spread")
.rare();
pub const ROUTER: Param = Param::number("router", "Router", ROUTER_NUMBER, "The router this applies to.").required("0");
pub const SITE_RATE: Param = RATE.required("1");
pub const SITES: Param = list(
    &group("sites", "Sites with their own rate", &[ROUTER, SITE_RATE], "User sites that have their own request rate."),
    limits::ROUTERS as usize,
);

// Caches and strategies

pub const CACHE: Param = group("cache", "Caches", &[SIZE, OWN_SIZES], "How much the routers can hold.").required("");
pub const SIZE: Param = Param::number(
    "size",
    "Cache per router",
    count("objects", 0, limits::SOLVED_OBJECTS).log(1.0, 1e5),
    "How many objects each router can hold.",
)
.required("100");
pub const OWN_SIZE: Param = Param { label: "Cache size", help: "How many objects this router can hold.", ..SIZE };
pub const OWN_SIZES: Param = list(
    &group("routers", "Routers with their own size", &[ROUTER, OWN_SIZE], "Routers that have their own cache size."),
    limits::ROUTERS as usize,
);

pub const STRATEGIES: Param = list(
    &group(
        "strategy",
        "Strategies",
        &[LABEL, EVICTION, ADMISSION, SIZING, OWN_POLICIES],
        "The ways of caching to compare. All see the same requests.",
    ),
    limits::STRATEGIES,
)
.required("");
pub const LABEL: Param = Param::new("label", "Name", line_of_text(60), "The strategy's name in charts and results.")
    .derived("named after its policies");
pub const EVICTION: Param = Param::new(
    "eviction",
    "When full, evict",
    Type::Choice { kinds: Eviction::KINDS, shared: &[] },
    "Which object leaves a full cache to make room for a new one.",
)
.required("lru");
pub const ADMISSION: Param = Param::new(
    "admission",
    "Keep a copy",
    Type::Choice { kinds: Admission::KINDS, shared: &[] },
    "Which routers keep a copy as an object travels back to the user.",
)
.default("lce");
pub const SIZING: Param = Param::new(
    "sizing",
    "Sizing",
    Type::Choice { kinds: &[Kind::new("uniform", "Uniform", "gives every router the same size", &[])], shared: &[] },
    "How cache space is shared among the routers.",
)
.default("uniform")
.rare();
pub const OWN_EVICTION: Param = EVICTION.derived("as the strategy");
pub const OWN_ADMISSION: Param = ADMISSION.derived("as the strategy");
pub const OWN_POLICIES: Param = list(
    &group(
        "routers",
        "Routers with their own policy",
        &[ROUTER, OWN_EVICTION, OWN_ADMISSION],
        "Routers that have their own policy in this strategy.",
    ),
    limits::ROUTERS as usize,
);

// The run

pub const RUN: Param = group("run", "Run", &[ENGINE, WARMUP, MEASURE, REPLICAS], "How long to simulate.");
pub const ENGINE: Param = Param::new(
    "engine",
    "Engine",
    Type::Word(&[("instant", "Instant")]),
    "The instant engine completes each request before the next, so nothing queues.",
)
.default("instant")
.rare();
pub const WARMUP: Param = Param::number(
    "warmup",
    "Warm-up",
    Number::new(Unit::Span, 0.0, limits::REQUESTS as f64).log(100.0, 1e8),
    "Requests, or a time such as 10 h, to let the caches settle before measuring starts.",
)
.default("100000");
pub const MEASURE: Param = Param::number(
    "measure",
    "Measure",
    Number::new(Unit::Span, 1.0, limits::REQUESTS as f64).log(1e3, 1e9),
    "Requests, or a time such as 10 h, over which the results are measured.",
)
.default("1000000");
pub const REPLICAS: Param = Param::number(
    "replicas",
    "Replicas",
    count("runs", 1, limits::REPLICAS as u64).log(1.0, 100.0),
    "Independent repeats, pooled. More of them narrow the 95% intervals.",
)
.default("1");

pub const SWEEP: Param =
    group("sweep", "Sweep", &[PARAMETER, VALUES], "Repeats the run for each value of one setting.");
pub const PARAMETER: Param =
    Param::new("parameter", "Vary", line_of_text(100), "The dotted path of any numeric setting, such as cache.size.")
        .required("cache.size");
pub const VALUES: Param =
    Param::new("values", "Values", Type::Sweep, "A list of values, or a range { from, to, points, scale }.")
        .required("");
pub const POINTS: Param = Param::number(
    "points",
    "Points",
    count("values", 2, limits::SWEEP_POINTS as u64).linear(2.0, 40.0),
    "How many values the range has, both ends included.",
)
.required("9");
const SCALES: Type = Type::Word(&[("linear", "Linear"), ("log", "Logarithmic")]);
pub const SPACING: Param = Param::new("scale", "Spacing", SCALES, "Equal steps, or equal ratios.").default("linear");

// What the page shows

pub const VIEW: Param = group(
    "view",
    "View",
    &[LEFT, RIGHT, SHOWN_STRATEGY, SHOWN_POINT, SHOWN_ROUTER, SPEED],
    "What is shown. It has no effect on the figures.",
);
pub const CHARTS: &[Kind] = &[
    Kind::new("hit-time", "Hit ratio over time", "the share of requests that a cache serves, as the run goes on", &[]),
    Kind::new("delay-time", "Delay over time", "the mean time from request to answer, as the run goes on", &[]),
    Kind::new("hit-sweep", "Hit ratio across the sweep", "hit ratio against the swept setting", &[]),
    Kind::new("delay-sweep", "Delay across the sweep", "mean delay against the swept setting", &[]),
    Kind::new("hit-rank", "Hit ratio by popularity", "hit ratio by popularity rank; rank 1 is requested most", &[]),
];
pub const X_SCALE: Param = Param::new("x", "X axis", SCALES, "The x axis's scale.").derived("suits the chart");
pub const Y_SCALE: Param = Param::new("y", "Y axis", SCALES, "The y axis's scale.").derived("linear");
const CHART: Type = Type::Choice { kinds: CHARTS, shared: &[X_SCALE, Y_SCALE] };
pub const LEFT: Param =
    Param::new("left", "First chart", CHART, "The first chart.").derived("hit ratio over time, or across the sweep");
pub const RIGHT: Param =
    Param::new("right", "Second chart", CHART, "The second chart.").derived("delay over time, or across the sweep");
pub const SHOWN_STRATEGY: Param = Param::number(
    "strategy",
    "Showing",
    count("", 0, limits::STRATEGIES as u64 - 1),
    "The strategy in the network picture, counted from 0.",
)
.default("0");
pub const SHOWN_POINT: Param = Param::number(
    "point",
    "At",
    count("", 0, limits::SWEEP_POINTS as u64 - 1),
    "The sweep value in the picture, the table and the charts over time, counted from 0.",
)
.derived("the nearest to the setting's own value");
pub const SHOWN_ROUTER: Param =
    Param::number("router", "Router", ROUTER_NUMBER, "Narrows the charts to the requests that reach this router.")
        .derived("the whole network");
pub const SPEEDS: Number = Number::new(Unit::Real("requests/s"), 0.0, 1e6).log(0.3, 1e5);
pub const SPEED: Param =
    Param::number("speed", "Speed", SPEEDS, "How fast the page plays the run. At 0 it moves a step at a time.")
        .derived("full speed");
