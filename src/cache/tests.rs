use proptest::prelude::*;

use super::*;
use crate::scenario::policies::Eviction;
use crate::scenario::streams::Purpose;
use crate::scenario::testing::{config, every_eviction, plan};

const OBJECTS: u32 = 24;

fn cache(eviction: Eviction, capacity: u32, dense: bool) -> Cache {
    let policy = Policy { eviction, ..plan("").strategies[0].usual };
    Cache::new(policy, Setup { capacity, dense_objects: dense.then_some(OBJECTS) })
}

/// The victim of each request, if any.
fn replay(cache: &mut Cache, trace: &[u32]) -> Vec<Option<u32>> {
    let mut stream = Stream::new(1, 0, Purpose::Eviction);
    trace.iter().map(|&object| if cache.request(object) { None } else { cache.insert(object, &mut stream) }).collect()
}

/// The same from a policy's definition: `score` is lowest for the victim, given the trace so far and when it entered.
fn naive<K: Ord>(trace: &[u32], capacity: u32, score: impl Fn(&[u32], u32, usize) -> K) -> Vec<Option<u32>> {
    let mut held: Vec<(u32, usize)> = Vec::new();
    let step = |(now, &object): (usize, &u32)| {
        if held.iter().any(|(other, _)| *other == object) {
            return None;
        }
        let worst = (0..held.len()).min_by_key(|&i| score(&trace[..now], held[i].0, held[i].1));
        let victim = worst.filter(|_| held.len() == capacity as usize).map(|i| held.remove(i).0);
        held.push((object, now));
        victim
    };
    trace.iter().enumerate().map(step).collect()
}

fn traces() -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec((0..OBJECTS, 0..OBJECTS).prop_map(|(a, b)| a.min(b)), 0..300)
}

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn every_policy_keeps_its_books(trace in traces(), capacity in 1..12u32) {
        for eviction in every_eviction() {
            let (mut cache, mut stream) = (cache(eviction, capacity, true), Stream::new(1, 0, Purpose::Eviction));
            let mut held = std::collections::BTreeSet::new();
            for &object in &trace {
                prop_assert_eq!(cache.request(object), held.contains(&object));
                if !held.contains(&object) {
                    let victim = cache.insert(object, &mut stream);
                    prop_assert_eq!(victim.is_some(), held.len() == capacity as usize);
                    prop_assert!(victim.is_none_or(|victim| held.remove(&victim)));
                    held.insert(object);
                }
                let mut order = cache.eviction_order();
                order.sort_unstable();
                prop_assert_eq!(order, Vec::from_iter(held.clone()), "{:?}", eviction);
            }
        }
    }

    #[test]
    fn the_kind_of_index_makes_no_difference(trace in traces(), capacity in 1..12u32) {
        for eviction in every_eviction() {
            prop_assert_eq!(replay(&mut cache(eviction, capacity, true), &trace), replay(&mut cache(eviction, capacity, false), &trace));
        }
    }

    #[test]
    fn classic_policies_follow_their_definitions(trace in traces(), capacity in 1..12u32) {
        let last = |past: &[u32], object| past.iter().rposition(|&other| other == object);
        let count = |past: &[u32], object| past.iter().filter(|&&other| other == object).count();
        let run = |eviction| replay(&mut cache(eviction, capacity, true), &trace);
        prop_assert_eq!(run(Eviction::Lru {}), naive(&trace, capacity, |past, object, _| last(past, object)));
        prop_assert_eq!(run(Eviction::Fifo {}), naive(&trace, capacity, |_, _, entered| entered));
        prop_assert_eq!(run(Eviction::Lfu {}), naive(&trace, capacity, |past, object, _| (count(past, object), last(past, object))));
    }
}
