//! A queue of objects that have left the cache, remembered by number alone.

use super::Setup;
use super::index::Index;
use super::queue::{Links, Queue};
use crate::maths::slab::Slab;

pub struct Ghosts {
    places: Index,
    objects: Slab<u32>,
    links: Links,
    queue: Queue,
}

impl Ghosts {
    pub fn new(setup: Setup) -> Self {
        Self {
            places: Index::new(setup.dense_objects),
            objects: Slab::default(),
            links: Links::default(),
            queue: Queue::default(),
        }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.queue.len()
    }

    /// Adds an object that is not here, as the newest.
    #[inline(always)]
    pub fn push(&mut self, object: u32) {
        let place = self.objects.insert(object);
        self.places.insert(object, place);
        self.queue.push(&mut self.links, place);
    }

    /// Adds an object, and forgets the oldest if there are then more than `most`.
    #[inline]
    pub fn push_within(&mut self, object: u32, most: u32) {
        self.push(object);
        if self.len() > most {
            self.drop_oldest();
        }
    }

    /// Forgets an object, and says whether it was here.
    #[inline(always)]
    pub fn take(&mut self, object: u32) -> bool {
        let Some(place) = self.places.get(object) else { return false };
        self.places.remove(object);
        self.queue.remove(&mut self.links, place);
        self.objects.release(place);
        true
    }

    #[inline(always)]
    pub fn drop_oldest(&mut self) {
        if self.len() > 0 {
            self.take(self.objects[self.queue.oldest()]);
        }
    }
}
