//! The instant engine: each request completes before the next, so nothing queues.
//! Its delay is Σ (2 × delay + size / bandwidth) over the links crossed.

use super::detour::Detours;
use super::journey::{Ending, Journey};
use super::ledger::Ledger;
use super::measured::Visits;
use super::meter::Outcome;
use super::state::State;
use crate::cache::admission::Way;
use crate::network::deployment::Deployment;
use crate::network::routes::Scratch;
use crate::workload::{BATCH, Request};

pub struct Instant {
    detours: Option<Detours>,
    ledger: Option<Ledger>,
    scratch: Scratch,
}

impl Instant {
    pub fn new(state: &State) -> Self {
        let deployment = &state.world.deployment;
        let detours = Detours::new(deployment, state.strategy);
        let ledger =
            (detours.is_none() && state.focus.is_none()).then(|| Ledger::new(deployment, state.strategy, &state.lanes));
        Self { detours, ledger: ledger.flatten(), scratch: Scratch::default() }
    }

    /// Serves `count` more requests, and returns their journeys if `TOLD`.
    pub fn advance<const TOLD: bool>(&mut self, state: &mut State, count: u64) -> Vec<Journey> {
        let (world, end) = (state.world.clone(), state.meter.position() + count);
        let (deployment, way) = (&world.deployment, world.way(state.strategy).unwrap_or_default());
        let (mut buffer, mut journeys) = ([Request::default(); BATCH], Vec::new());
        while state.meter.position() < end {
            let position = state.meter.position();
            let mut count = (end - position).min(state.room());
            if let Some(ledger) = self.ledger.as_mut().filter(|ledger| !TOLD && ledger.suits(count)) {
                ledger.serve(state, deployment, way, count);
            } else {
                count = count.min(BATCH as u64);
                state.requests.fill(&mut buffer[..count as usize]);
                for (request, number) in buffer[..count as usize].iter().zip(position + 1..) {
                    let usual = deployment.routes.path(
                        &deployment.network,
                        request.site,
                        request.destination,
                        &mut self.scratch,
                    );
                    let (stops, only) = self
                        .detours
                        .as_mut()
                        .map_or((usual, None), |detours| detours.path(deployment, &state.routers, request, usual));
                    if let Some(journey) = serve::<TOLD>(state, deployment, request, Way { stops, ..way }, only) {
                        journeys.push(Journey { number, ..journey });
                    }
                    state.now = request.time;
                }
            }
            state.issued(position + count);
            state.counted(count, state.now);
        }
        journeys
    }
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
    let (Request { time, object, rank, class, .. }, path) = (*request, way.stops);
    let misses = state.routers.ask(request, path, only);
    let access = state.lanes.cross(deployment.network.access_lane(request.site), time);
    let delay = path[..misses].iter().fold(access, |delay, stop| delay + state.lanes.cross(stop.lane, time));
    let decisions = state.routers.bring_back::<TOLD>(object, way, only, misses, &state.lanes);

    let hit = misses < path.len();
    let (reached, mut seen) = (&path[..misses + usize::from(hit)], state.focus.is_none().then_some(hit));
    for (at, stop) in reached.iter().enumerate().filter(|(at, _)| only.is_none_or(|only| only == *at)) {
        state.routers.visits[stop.router as usize].add(&Visits { requests: 1, hits: (at == misses).into() });
        seen = if state.focus == Some(stop.router) { Some(at == misses) } else { seen };
    }
    state.meter.record(seen.map(|hit| Outcome {
        rank,
        class,
        asked: 1,
        hits: hit.into(),
        merged: 0,
        hops: misses as u64 + 1,
        delay,
    }));
    TOLD.then(|| Journey {
        number: 0,
        rank: state.requests.rank_of(object),
        route: reached.iter().map(|stop| stop.router).collect(),
        only: only.map(|at| path[at].router),
        ending: if hit { Ending::Hit } else { Ending::Origin },
        chunks: 1,
        delay,
        decisions: decisions
            .into_iter()
            .map(|decision| decision.naming(|victim| state.requests.rank_of(victim)))
            .collect(),
    })
}
