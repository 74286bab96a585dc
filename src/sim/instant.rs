//! The instant engine: each request completes before the next, so nothing queues.
//! Its delay is Σ (2 × delay + size / bandwidth) over the links crossed.

use super::journey::{Ending, Journey};
use super::meter::Outcome;
use super::state::State;
use crate::cache::admission::{Arrival, Way};
use crate::network::deployment::Deployment;

use crate::workload::Request;

const BATCH: usize = 256;

/// Serves `count` more requests, and returns their journeys if `TOLD`.
pub fn advance<const TOLD: bool>(state: &mut State, count: u64) -> Vec<Journey> {
    let (world, end) = (state.world.clone(), state.meter.position() + count);
    let (mut buffer, mut scratch, mut journeys) =
        ([Request::default(); BATCH], std::mem::take(&mut state.scratch), Vec::new());
    let (deployment, mut detours, way) =
        (&world.deployment, state.detours.take(), world.way(state.strategy).unwrap_or_default());
    while state.meter.position() < end {
        let position = state.meter.position();
        let batch = &mut buffer[..(end - position).min(state.meter.room()).min(BATCH as u64) as usize];
        state.requests.fill(batch);
        for (request, number) in batch.iter().zip(position + 1..) {
            let usual = deployment.routes.path(&deployment.network, request.site, request.destination, &mut scratch);
            let (stops, only) = detours
                .as_mut()
                .map_or((usual, None), |detours| detours.path(deployment, &state.routers, request, usual));
            if let Some(journey) = serve::<TOLD>(state, deployment, request, Way { stops, ..way }, only) {
                journeys.push(Journey { number, ..journey });
            }
        }
        state.now = batch[batch.len() - 1].time;
        state.issued(position + batch.len() as u64);
        state.counted(batch.len() as u64, state.now);
    }
    (state.scratch, state.detours) = (scratch, detours);
    journeys
}

/// `only` is the place on the way of the only cache to ask, if there is just one.
#[inline]
fn serve<const TOLD: bool>(
    state: &mut State,
    deployment: &Deployment,
    request: &Request,
    way: Way,
    only: Option<usize>,
) -> Option<Journey> {
    let (Request { time, object, .. }, path) = (*request, way.stops);
    let is_asked = |at: usize| only.is_none_or(|only| only == at);
    let mut delay = state.lanes.cross(deployment.network.access_lane(request.site), time);
    let (mut misses, mut passed) = (0, 0);
    for stop in path {
        if is_asked(misses) && state.routers.request(stop.router, object, time, &mut passed) {
            break;
        }
        delay += state.lanes.cross(stop.lane, time);
        misses += 1;
    }

    // Under hash routing one cache stands for the whole path.
    let way = only.map_or(way, |only| Way { stops: &path[only..=only], ..way });
    let (mut arrival, mut decisions) = (Arrival { object, way, ..Arrival::default() }, Vec::new());
    for (at, stop) in path[..misses].iter().enumerate().rev() {
        arrival.latency += state.lanes.round_trip(stop.lane);
        if is_asked(at) && state.routers.has_cache(stop.router) {
            arrival.way.at = at - only.unwrap_or(0);
            if let Some(decision) = state.routers.offer::<TOLD>(stop.router, object, &arrival) {
                decisions.push(decision.naming(|victim| state.requests.rank_of(victim)));
            }
            arrival.caches_passed += 1;
        }
    }

    let hit = misses < path.len();
    let asked = &path[..misses + usize::from(hit)];
    let outcome = Outcome {
        rank: request.rank,
        class: request.class,
        asked: 1,
        hits: hit.into(),
        merged: 0,
        hops: misses as u64 + 1,
        delay,
    };
    match state.focus {
        None => state.meter.record(outcome),
        Some(router) => {
            if let Some(at) = (0..asked.len()).find(|&at| asked[at].router == router && is_asked(at)) {
                state.meter.record(Outcome { hits: (at == misses).into(), ..outcome });
            }
        }
    }
    TOLD.then(|| {
        let (route, ending) =
            (asked.iter().map(|stop| stop.router).collect(), if hit { Ending::Hit } else { Ending::Origin });
        Journey {
            number: 0,
            rank: state.requests.rank_of(object),
            route,
            only: only.map(|at| path[at].router),
            ending,
            chunks: 1,
            delay,
            decisions,
        }
    })
}
