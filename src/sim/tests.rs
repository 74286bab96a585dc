use proptest::prelude::*;

use super::*;
use crate::model;
use crate::scenario::plan::Plan;
use crate::scenario::testing::{config, plan};

pub fn start(plan: &Plan, focus: Option<u32>) -> Simulation {
    Simulation::new(Arc::new(World::new(plan)), 0, 0, focus)
}

pub fn run(plan: &Plan) -> Measured {
    let mut simulation = start(plan, None);
    simulation.advance::<false>(plan.requests());
    simulation.measured()
}

fn networks() -> impl Strategy<Value = String> {
    let shape = prop::sample::select(vec![
        "kind = 'line', routers = 4",
        "kind = 'ring', routers = 6, origins = [0, 2]",
        "kind = 'tree', arity = 2, depth = 2, origins = 'all'",
    ]);
    let eviction = prop::sample::select(vec!["lru", "fifo", "random", "lfu"]);
    let admission = prop::sample::select(vec!["'lce'", "'lcd'", "{ kind = 'lcp', p = 0.3 }"]);
    let catalogs = prop::sample::select(vec!["spread", "mirrored", "per-origin"]);
    (shape, eviction, admission, catalogs, 0..20u32, 0..300u32, 1..900u32).prop_map(
        |(shape, eviction, admission, catalogs, size, warmup, measure)| {
            format!(
                "topology = {{ {shape}, link = {{ bandwidth = '1 Mbps' }} }}\ncache = {{ size = {size} }}
             workload = {{ kind = 'zipf', objects = 60, alpha = 0.9, catalogs = '{catalogs}' }}
             strategy = [{{ eviction = '{eviction}', admission = {admission} }}]
             run = {{ warmup = {warmup}, measure = {measure} }}"
            )
        },
    )
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_counts_balance(text in networks()) {
        let plan = plan(&text);
        let totals = run(&plan).totals;
        let hits: u64 = totals.traffic.places.iter().map(|visits| visits.hits).sum();
        let lanes = &totals.traffic.lanes;
        let from_origins: u64 = lanes.iter().rev().take(plan.topology.origins.count() as usize).map(|lane| lane.transfers).sum();
        prop_assert_eq!(hits + from_origins, plan.measure);
        prop_assert_eq!(totals.means.hit.top(), hits as f64);
        prop_assert_eq!(totals.means.hops.top(), lanes.iter().map(|lane| lane.transfers).sum::<u64>() as f64);
        prop_assert_eq!(totals.ranks.iter().map(|group| group.bottom()).sum::<f64>(), plan.measure as f64);
    }

    #[test]
    fn stepping_and_full_speed_give_the_same_figures(text in networks(), strides in prop::collection::vec((1..40u64, any::<bool>()), 1..9)) {
        let plan = plan(&text);
        let mut stepped = start(&plan, None);
        // It runs on past the end, as a watcher may.
        for &(stride, told) in strides.iter().cycle() {
            if stepped.position() > plan.requests() + 50 {
                break;
            }
            let journeys = if told { stepped.advance::<true>(stride) } else { stepped.advance::<false>(stride) };
            prop_assert_eq!(journeys.len() as u64, if told { stride } else { 0 });
            stepped.measured();
        }
        prop_assert_eq!(stepped.measured(), run(&plan));
    }

    #[test]
    fn a_narrowed_run_measures_what_its_router_saw(text in networks(), router in 0..4u32) {
        let plan = plan(&text);
        let mut narrowed = start(&plan, Some(router));
        narrowed.advance::<false>(plan.requests());
        let (hit, visits) = (narrowed.measured().totals.means.hit, run(&plan).totals.traffic.places[router as usize]);
        prop_assert_eq!((hit.top() as u64, hit.bottom() as u64), (visits.hits, visits.requests));
    }
}

#[test]
fn a_miss_crosses_every_link_and_pays_for_each() {
    let totals = run(&plan(
        "topology = { kind = 'line', routers = 3, link = { bandwidth = '80 kbps' }, origin_link = { bandwidth = '160 kbps', delay = '10 ms' } }
         cache = { size = 0 }",
    ))
    .totals;
    assert_eq!((totals.means.hit.value(), totals.means.hops.value()), (Some(0.0), Some(4.0)));
    let delay = 0.002 + 2.0 * 1.002 + 0.52;
    assert!(
        (totals.means.delay.value().unwrap() - delay).abs() < 1e-9
            && (totals.delays.quantile(0.99).unwrap() - delay).abs() < 1e-9
    );
    assert_eq!((totals.means.delay_sd(), totals.traffic.peak_loads(1)), (Some(0.0), [0.5, 1.0]));
}

#[test]
fn one_cache_meets_its_model() {
    for policy in [
        "'lru'",
        "'fifo'",
        "'random'",
        "'lfu'",
        "'lru', admission = { kind = 'lcp', p = 0.1 }",
        "'fifo', admission = { kind = 'lcp', p = 0.2 }",
    ] {
        let plan = plan(&format!(
            "strategy = [{{ eviction = {policy} }}]\ncache = {{ size = 100 }}\nrun = {{ warmup = 200000, measure = 400000 }}"
        ));
        let (totals, model) = (run(&plan).totals, model::solve(&plan, 0).unwrap());
        assert!((totals.means.hit.value().unwrap() - model.hit_ratio).abs() < 0.005, "{policy}");
        assert!((totals.means.delay_sd().unwrap() / model.delay_sd - 1.0).abs() < 0.01, "{policy}");
        assert!((totals.ranks[10].value().unwrap() - model.ranks[10]).abs() < 0.02, "{policy}");
    }
}

/// Figures from Icarus 0.8.1: 10,000 objects, α 0.8, 100 to a cache.
#[test]
fn networks_agree_with_icarus() {
    for (shape, admission, hit_ratio, hops) in [
        ("kind = 'line', routers = 3", "'lce'", 0.1599, 3.524),
        ("kind = 'tree', arity = 2, depth = 3", "'lcd'", 0.3320, 3.783),
        ("kind = 'ring', routers = 9", "{ kind = 'lcp', p = 0.1 }", 0.2598, 3.447),
    ] {
        let means = run(&plan(&format!(
            "topology = {{ {shape} }}\nworkload = {{ kind = 'zipf', objects = 10000, alpha = 0.8 }}\ncache = {{ size = 100 }}
             strategy = [{{ eviction = 'lru', admission = {admission} }}]\nrun = {{ warmup = 200000, measure = 1000000 }}"
        )))
        .totals
        .means;
        assert!(
            (means.hit.value().unwrap() - hit_ratio).abs() < 0.004 && (means.hops.value().unwrap() - hops).abs() < 0.02,
            "{shape}"
        );
    }
}

#[test]
fn a_journey_tells_what_happened() {
    let plan = plan(
        "topology = { kind = 'line', routers = 2 }\nworkload = { kind = 'zipf', objects = 1, alpha = 1 }
         strategy = [{ eviction = 'lru', admission = 'lcd' }]",
    );
    let journeys = start(&plan, None).advance::<true>(3);
    assert_eq!(
        journeys.iter().map(Journey::summary).collect::<Vec<_>>(),
        [
            "A user at router 0 asked for #1. It missed at routers 0 and 1, so the origin served it: 3 hops, 6 ms.",
            "A user at router 0 asked for #1. It missed at router 0, and router 1 served it: 2 hops, 4 ms.",
            "A user at router 0 asked for #1. That router had it: 1 hop, 2 ms.",
        ]
    );
    assert_eq!(
        journeys[0].decisions.iter().map(|decision| (decision.router, decision.kept)).collect::<Vec<_>>(),
        [(1, true), (0, false)]
    );
}
