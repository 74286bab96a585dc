//! The settings of caches and strategies.

use super::*;

pub const CACHE: Param = group("cache", "Caches", &[SIZE, OWN_SIZES], "How much the routers can hold.").required("");
const SIZES: Number = count("objects", 0, limits::SOLVED_OBJECTS).log(1.0, 1e5);
pub const SIZE: Param = Param::number(
    "size",
    "Cache per router",
    Number { unit: Unit::Average("objects"), ..SIZES },
    "How many objects a router can hold, on average. The budget is this times the routers.",
)
.required("100");
pub const OWN_SIZE: Param = Param {
    label: "Cache size",
    help: "How many objects this router can hold, outside the budget.",
    ty: Type::Number(SIZES),
    ..SIZE
};
pub const OWN_SIZES: Param = list(
    &group("routers", "Routers with their own size", &[ROUTER, OWN_SIZE], "Routers that have their own cache size."),
    limits::ROUTERS as usize,
);

pub const STRATEGIES: Param = list(
    &group(
        "strategy",
        "Strategies",
        &[LABEL, PLACEMENT, EVICTION, ADMISSION, SIZING, ROUTING, MODEL, BY_DEGREE, OWN_POLICIES],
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
.derived("required, unless there is a placement")
.only_with(".placement", "");
pub const PLACEMENT: Param = Param::new(
    "placement",
    "Placement",
    Type::Choice { kinds: Placement::KINDS, shared: &[] },
    "Fills every cache once, in advance, instead of caching what passes.",
)
.derived("Cache what passes");
pub const ADMISSION: Param = Param::new(
    "admission",
    "Keep a copy",
    Type::Choice { kinds: Admission::KINDS, shared: &[] },
    "Which routers keep a copy as an object travels back to the user.",
)
.default("lce")
.only_with(".placement", "");
pub const SIZING: Param = Param::new(
    "sizing",
    "Sizing",
    Type::Choice { kinds: Sizing::KINDS, shared: &[] },
    "How the budget is shared among the routers.",
)
.default("uniform");
pub const ROUTING: Param = Param::new(
    "routing",
    "Routing",
    Type::Choice { kinds: Routing::KINDS, shared: &[] },
    "Where a request goes to look for a copy.",
)
.default("shortest-path")
.only_with(".placement", "");
pub const OWN_EVICTION: Param = Param { only_with: None, ..EVICTION.derived("as the strategy") };
pub const OWN_ADMISSION: Param = Param { only_with: None, ..ADMISSION.derived("as the strategy") };
pub const OWN_POLICIES: Param = list(
    &group(
        "routers",
        "Routers with their own policy",
        &[ROUTER, OWN_EVICTION, OWN_ADMISSION],
        "Routers that have their own policy in this strategy.",
    ),
    limits::ROUTERS as usize,
);

pub const MODEL: Param = Param::new(
    "model",
    "Model",
    Type::Word(&[
        ("default", "Most accurate"),
        ("a-net", "a-NET: Poisson misses"),
        ("pairwise", "LRFU: pairwise"),
        ("distribution", "LAC: equation 5"),
    ]),
    "Which model predicts this strategy. The alternatives are the papers' own, offered for comparison.",
)
.default("default")
.rare();
pub const DEGREE: Param = Param::number(
    "degree",
    "From entering degree",
    count("paths", 1, u32::MAX as u64).log(1.0, 1000.0),
    "The number of paths from users to origins through a router. This γ holds from here up to the next entry.",
)
.required("1");
pub const DEGREE_DECAY: Param = crate::scenario::policies::DECAY;
pub const BY_DEGREE: Param = list(
    &group(
        "by_degree",
        "γ by entering degree",
        &[DEGREE, DEGREE_DECAY],
        "Gives LRFU another γ at routers of higher entering degree.",
    ),
    64,
);
