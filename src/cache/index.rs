//! A map from object numbers to small numbers: an array for a small catalog, a hash table otherwise.
//! It is never iterated, so hash order cannot reach the figures.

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

    #[inline]
    pub fn get(&self, object: u32) -> Option<u32> {
        match self {
            Self::Dense(values) => Some(values[object as usize]).filter(|&value| value != ABSENT),
            Self::Hashed(values) => values.get(&object).copied(),
        }
    }

    #[inline]
    pub fn insert(&mut self, object: u32, value: u32) {
        match self {
            Self::Dense(values) => values[object as usize] = value,
            Self::Hashed(values) => _ = values.insert(object, value),
        }
    }

    #[inline]
    pub fn remove(&mut self, object: u32) {
        match self {
            Self::Dense(values) => values[object as usize] = ABSENT,
            Self::Hashed(values) => _ = values.remove(&object),
        }
    }
}

/// What a policy remembers about every object that it has seen, cached or not.
pub struct History<T> {
    index: Index,
    entries: Vec<T>,
}

impl<T> History<T> {
    pub fn new(dense_objects: Option<u32>) -> Self {
        Self { index: Index::new(dense_objects), entries: Vec::new() }
    }

    #[inline]
    pub fn entry(&mut self, object: u32, unseen: T) -> &mut T {
        let at = self.index.get(object).unwrap_or_else(|| {
            self.index.insert(object, self.entries.len() as u32);
            self.entries.push(unseen);
            self.entries.len() as u32 - 1
        });
        &mut self.entries[at as usize]
    }
}
