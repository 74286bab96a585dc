//! Ready-made scenarios, built into the program. The page opens with the first.

use super::Scenario;

macro_rules! entries {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../static/gallery/", $name, ".toml")))),*]
    };
}

const ENTRIES: &[(&str, &str)] = entries!["one-cache", "tree", "second-cache", "ring", "cache-size", "skew"];

pub fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|(name, _)| *name)
}

pub fn open(name: &str) -> Option<Scenario> {
    ENTRIES.iter().find(|(known, _)| *known == name).and_then(|(_, toml)| Scenario::from_toml(toml).ok())
}

pub fn all() -> Vec<Scenario> {
    names().filter_map(open).collect()
}
