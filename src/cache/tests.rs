use proptest::prelude::*;

use super::*;
use crate::scenario::policies::Eviction;
use crate::scenario::streams::Purpose;
use crate::scenario::testing::{config, every_eviction, plan};

const OBJECTS: u32 = 24;

fn cache(eviction: Eviction, capacity: u32, dense: bool) -> Cache {
    let policy = Policy { eviction, ..plan("").strategies[0].policies.usual };
    Cache::new(policy, Setup { capacity, dense_objects: dense.then_some(OBJECTS) })
}

/// The victim of each request, if any.
fn replay(cache: &mut Cache, trace: &[u32]) -> Vec<Option<u32>> {
    let mut stream = Stream::new(1, 0, Purpose::Eviction);
    trace
        .iter()
        .map(|&object| {
            if cache.request(object, 0.0, &mut stream) {
                None
            } else {
                cache.admit(object, &Arrival::default(), &mut stream)
            }
        })
        .collect()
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
                prop_assert_eq!(cache.request(object, 0.0, &mut stream), held.contains(&object));
                if !held.contains(&object) {
                    let victim = cache.admit(object, &Arrival::default(), &mut stream);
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

    #[test]
    fn newer_policies_reduce_to_the_classics(trace in traces(), capacity in 1..12u32) {
        let run = |eviction| replay(&mut cache(eviction, capacity, true), &trace);
        prop_assert_eq!(run(Eviction::Slru { segments: 1.0 }), run(Eviction::Lru {}));
        prop_assert_eq!(run(Eviction::WTinyLfu { window: 1.0 }), run(Eviction::Lru {}));
        prop_assert_eq!(run(Eviction::TwoQ { small: 0.5, ghosts: 0.0 }), run(Eviction::Fifo {}));
    }

    /// With one queue, SIEVE and CLOCK differ only in where the hand starts and where a spared object goes.
    #[test]
    fn clock_and_sieve_follow_their_definitions(trace in traces(), capacity in 1..12usize) {
        for (eviction, is_sieve) in [(Eviction::Clock {}, false), (Eviction::Sieve {}, true)] {
            let (mut queue, mut hand) = (Vec::<(u32, bool)>::new(), 0);
            let step = |&object: &u32| {
                if let Some(held) = queue.iter_mut().find(|held| held.0 == object) {
                    held.1 = true;
                    return None;
                }
                let victim = (queue.len() == capacity).then(|| {
                    while std::mem::take(&mut queue[hand].1) {
                        if is_sieve { hand = (hand + 1) % capacity } else { queue.rotate_left(1) }
                    }
                    queue.remove(hand).0
                });
                hand = if hand < queue.len() { hand } else { 0 };
                queue.push((object, false));
                victim
            };
            prop_assert_eq!(trace.iter().map(step).collect::<Vec<_>>(), replay(&mut cache(eviction, capacity as u32, true), &trace));
        }
    }

    #[test]
    fn lrfu_follows_its_definition(trace in traces(), capacity in 1..12u32, gamma in 0.001..0.6f64, history: bool) {
        // The score afresh from every request that counts. Positive floats order as their bits do.
        let score = |past: &[u32], object, entered| {
            let counted = (if history { 0 } else { entered }..past.len()).filter(|&tick| past[tick] == object);
            counted.map(|tick| (-gamma * (past.len() - tick) as f64).exp()).sum::<f64>().to_bits()
        };
        let lrfu = Eviction::Lrfu { gamma, history, clock: "requests" };
        prop_assert_eq!(replay(&mut cache(lrfu, capacity, true), &trace), naive(&trace, capacity, score));
    }

    #[test]
    fn lrfu_ends_in_lfu_and_lru(trace in traces(), capacity in 1..12u32, large in 0.7..1000.0f64, history: bool) {
        let run = |eviction| replay(&mut cache(eviction, capacity, true), &trace);
        prop_assert_eq!(run(Eviction::Lrfu { gamma: 0.0, history: true, clock: "requests" }), run(Eviction::Lfu {}));
        prop_assert_eq!(run(Eviction::Lrfu { gamma: large, history, clock: "requests" }), run(Eviction::Lru {}));
    }

    /// A clock that starts at 10⁹ stands for a run that long.
    #[test]
    fn lrfu_is_as_sharp_after_a_billion_ticks(trace in traces(), capacity in 1..12u32, gamma in 0.001..3.0f64) {
        let lrfu = |clock| cache(Eviction::Lrfu { gamma, history: true, clock }, capacity, true);
        let (mut late, mut stream) = (lrfu("seconds"), Stream::new(1, 0, Purpose::Eviction));
        let step = |(tick, &object): (u32, &u32)| {
            let hit = late.request(object, 1e9 + f64::from(tick), &mut stream);
            if hit { None } else { late.admit(object, &Arrival::default(), &mut stream) }
        };
        prop_assert_eq!((0..).zip(&trace).map(step).collect::<Vec<_>>(), replay(&mut lrfu("requests"), &trace));
    }
}

#[test]
fn scan_resistant_policies_keep_a_hot_object_through_a_scan() {
    let trace: Vec<u32> = [0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0].into_iter().chain(9..OBJECTS).collect();
    for (kind, eviction) in Eviction::KINDS.iter().zip(every_eviction()) {
        let mut cache = cache(eviction, 8, true);
        replay(&mut cache, &trace);
        match kind.name {
            "arc" | "s3-fifo" | "slru" | "2q" | "w-tinylfu" => assert!(cache.holds(0), "{}", kind.name),
            "lru" | "fifo" => assert!(!cache.holds(0)),
            _ => {}
        }
    }
}
