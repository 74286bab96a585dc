//! A map from object numbers to small numbers: an array for a small catalog, a hash table otherwise.
//! Nothing depends on the order of its entries, so hashing cannot reach the figures.

use rustc_hash::FxHashMap;

const ABSENT: u32 = u32::MAX;

pub enum Index {
    Dense(Vec<u32>),
    Hashed(FxHashMap<u32, u32>),
}

impl Index {
    pub fn new(dense_objects: Option<u32>) -> Self {
        dense_objects
            .map_or_else(|| Self::Hashed(FxHashMap::default()), |objects| Self::Dense(vec![ABSENT; objects as usize]))
    }

    #[inline(always)]
    pub fn get(&self, object: u32) -> Option<u32> {
        match self {
            Self::Dense(values) => Some(values[object as usize]).filter(|&value| value != ABSENT),
            Self::Hashed(values) => get(values, object),
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, object: u32, value: u32) {
        match self {
            Self::Dense(values) => values[object as usize] = value,
            Self::Hashed(values) => set(values, object, Some(value)),
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, object: u32) {
        match self {
            Self::Dense(values) => values[object as usize] = ABSENT,
            Self::Hashed(values) => set(values, object, None),
        }
    }
}

#[inline(never)]
fn get(values: &FxHashMap<u32, u32>, object: u32) -> Option<u32> {
    values.get(&object).copied()
}

/// Out of line, so that the array's path stays small enough to inline.
#[inline(never)]
fn set(values: &mut FxHashMap<u32, u32>, object: u32, value: Option<u32>) {
    match value {
        Some(value) => values.insert(object, value),
        None => values.remove(&object),
    };
}

#[inline(never)]
fn hashed_entry<T: Default>(entries: &mut FxHashMap<u32, T>, object: u32) -> &mut T {
    entries.entry(object).or_default()
}

/// What a policy remembers about every object that it has seen, cached or not.
pub enum History<T> {
    Dense(Vec<T>),
    Hashed(FxHashMap<u32, T>),
}

impl<T: Clone + Default> History<T> {
    pub fn new(dense_objects: Option<u32>) -> Self {
        dense_objects.map_or_else(
            || Self::Hashed(FxHashMap::default()),
            |objects| Self::Dense(vec![T::default(); objects as usize]),
        )
    }

    pub fn retain(&mut self, keep: &dyn Fn(u32) -> bool) {
        if let Self::Hashed(entries) = self {
            entries.retain(|&object, _| keep(object));
        }
    }

    #[inline(always)]
    pub fn entry(&mut self, object: u32) -> &mut T {
        match self {
            Self::Dense(entries) => &mut entries[object as usize],
            Self::Hashed(entries) => hashed_entry(entries, object),
        }
    }
}
