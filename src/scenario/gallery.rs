//! Ready-made scenarios, built into the program. The page opens with the first.

use super::Scenario;

macro_rules! entries {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../static/gallery/", $name, ".toml")))),*]
    };
}

const ENTRIES: &[(&str, &str)] = entries![
    "tree",
    "one-cache",
    "second-cache",
    "ring",
    "cache-size",
    "skew",
    "lac-single",
    "lac-line",
    "lac-tree",
    "lac-ring",
    "lac-overhead",
    "congestion",
    "overload",
    "lrfu-single",
    "lrfu-pairwise",
    "lrfu-shift",
    "lrfu-backbone",
    "fading",
    "fading-power-law",
    "fading-volume",
    "fading-tail",
    "fading-shape",
    "fading-mixes",
    "large-catalog",
    "fading-policies",
    "place-line",
    "place-tilt",
    "place-distance",
    "place-cogent",
    "place-colt",
    "place-tw",
    "place-bow",
    "place-boundary",
    "place-random",
    "place-power-law"
];

pub fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|(name, _)| *name)
}

pub fn open(name: &str) -> Option<Scenario> {
    ENTRIES.iter().find(|(known, _)| *known == name).and_then(|(_, toml)| Scenario::from_toml(toml).ok())
}

pub fn all() -> &'static [Scenario] {
    static ALL: std::sync::OnceLock<Vec<Scenario>> = std::sync::OnceLock::new();
    ALL.get_or_init(|| names().filter_map(open).collect())
}
