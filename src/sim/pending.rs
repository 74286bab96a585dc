//! The packet engine's books: downloads under way, and the pending-interest table.

use rustc_hash::FxHashMap;

const NONE: u32 = u32::MAX;

/// Numbered places that are used again once freed, so that a steady run allocates nothing.
pub struct Slab<T> {
    items: Vec<T>,
    free: Vec<u32>,
}

impl<T> Slab<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), free: Vec::new() }
    }

    pub fn insert(&mut self, item: T) -> u32 {
        match self.free.pop() {
            Some(place) => {
                self.items[place as usize] = item;
                place
            }
            None => {
                self.items.push(item);
                self.items.len() as u32 - 1
            }
        }
    }

    pub fn release(&mut self, place: u32) {
        self.free.push(place);
    }

    pub fn len(&self) -> usize {
        self.items.len() - self.free.len()
    }

    /// Every place ever used, freed or not.
    pub fn places(&self) -> &[T] {
        &self.items
    }
}

impl<T> std::ops::Index<u32> for Slab<T> {
    type Output = T;

    fn index(&self, place: u32) -> &T {
        &self.items[place as usize]
    }
}

impl<T> std::ops::IndexMut<u32> for Slab<T> {
    fn index_mut(&mut self, place: u32) -> &mut T {
        &mut self.items[place as usize]
    }
}

/// Who asked a router for a chunk, and the lane that takes it to them.
#[derive(Clone, Copy)]
pub struct Face {
    pub lane: u32,
    pub asker: Asker,
}

#[derive(Clone, Copy)]
pub enum Asker {
    Router(u32),
    Download(u32),
}

/// A chunk that a router has asked for, and the first and last of those who wait for it.
pub struct Entry {
    pub since: f64,
    /// The site and the destination of the first to ask.
    pub ends: [u32; 2],
    first: u32,
    last: u32,
}

/// All routers' tables in one. It is never iterated, so hash order cannot reach the figures.
pub struct Pending {
    entries: FxHashMap<(u32, u32), Entry>,
    faces: Slab<(Face, u32)>,
}

impl Pending {
    pub fn new() -> Self {
        Self { entries: FxHashMap::default(), faces: Slab::new() }
    }

    /// How many are waiting, at all routers together.
    pub fn len(&self) -> usize {
        self.faces.len()
    }

    /// Notes who waits. Returns whether the chunk was already on its way.
    pub fn join(&mut self, router: u32, chunk: u32, face: Face, ends: [u32; 2], now: f64) -> bool {
        let place = self.faces.insert((face, NONE));
        let entry =
            self.entries.entry((router, chunk)).or_insert(Entry { since: now, ends, first: place, last: place });
        let merged = entry.first != place;
        if merged {
            self.faces[std::mem::replace(&mut entry.last, place)].1 = place;
        }
        merged
    }

    pub fn take(&mut self, router: u32, chunk: u32) -> Option<Entry> {
        self.entries.remove(&(router, chunk))
    }

    /// The next who waited on a taken entry, in the order in which they asked.
    pub fn next(&mut self, entry: &mut Entry) -> Option<Face> {
        let place = Some(entry.first).filter(|&place| place != NONE)?;
        self.faces.release(place);
        entry.first = self.faces[place].1;
        Some(self.faces[place].0)
    }
}
