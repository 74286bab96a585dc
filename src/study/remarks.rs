//! What a reader of the results should be told: who wins, and what to be careful of.

use super::results::Results;
use super::{Case, Study, settling};
use crate::network::{DETAIL_LIMIT, sizing};
use crate::scenario::policies::{Placement, Sizing};
use crate::scenario::topology::Shape;
use crate::scenario::units::Dimension;
use crate::scenario::{limits, numerals, table};
use crate::sim::measured::Overload;

/// Reasons to doubt a case's simulated figures.
pub fn warnings(study: &Study, results: &Results, case: Case) -> Vec<String> {
    let (plan, measured) = (&study.points[case.point], results.measured(case));
    let traffic = &measured.totals.traffic;
    let [_, peak] = traffic.peak_loads(plan.topology.origins.count() as usize);
    let busiest = || {
        let lane = (0..).zip(&traffic.lanes).max_by(|a, b| a.1.busy.total_cmp(&b.1.busy));
        lane.map_or("the busiest link".into(), |(lane, _)| study.deployment(case.point).network.lane(lane).to_string())
    };
    let doubt = match (measured.overload, measured.fill) {
        (Some(Overload { unfinished, .. }), _) if peak < 0.5 => Some(format!(
            "The run stopped at the limit of {} on their way at once, with {} unfinished. Use a smaller window, larger chunks or a lower rate.",
            numerals::counted(limits::OUTSTANDING_CHUNKS, "chunk"),
            numerals::counted(unfinished, "request"),
        )),
        (Some(Overload { unfinished, time }), _) => Some(format!(
            "Overload: {} cannot keep up, so the run stopped at {}. The {} still waiting count with their wait so far, so the delay is a lower bound.",
            busiest(),
            Dimension::Time.brief(time),
            numerals::counted(unfinished, "request"),
        )),
        _ if plan.packets.is_some() && peak > 0.995 && measured.progress > 1000 => Some(format!(
            "Overload: {} is never idle. Its queue grows until enough requests share fetches to relieve it, or the run ends.",
            busiest()
        )),
        _ if !measured.warm => None,
        _ if plan.packets.is_none() && peak > 1.0 => Some(format!(
            "Overload: {} would be {} busy. The instant engine has no queues; use the packet engine to see the wait.",
            busiest(),
            numerals::percent(peak)
        )),
        (_, Some(fill)) if fill < 0.9 => Some(format!(
            "The caches were only {} full when measuring began. Lengthen the warm-up, under Run.",
            numerals::percent(fill)
        )),
        // A real trace never settles.
        _ if plan.workload.trace().is_some() => None,
        _ => settling::is_drifting(plan, measured)
            .then(|| "The hit ratio was still moving while it was measured. Lengthen the warm-up, under Run.".into()),
    };
    let idle = study.scenario.routers_with_own_settings(plan.topology.routers);
    let idle = (!idle.is_empty() && study.sweep.is_none())
        .then(|| format!("This network has no {}, so their own settings are unused.", numerals::routers(&idle)));
    let shares = study
        .scenario
        .get(&table::WORKLOAD)
        .get(&table::CLASSES)
        .items()
        .filter_map(|class| class.get(&table::SHARE).number());
    let scaled =
        shares.reduce(|a, b| a + b).filter(|total| (total - 1.0).abs() > 1e-6).zip(plan.workload.shot_noise()).map(
            |(_, demand)| {
                let shares: Vec<String> = demand.classes.iter().map(|class| numerals::percent(class.share)).collect();
                format!("The classes' shares do not add up to 1, so they were scaled to {}.", shares.join(", "))
            },
        );
    let is_drawn = plan.strategies[case.strategy].placement.is_some_and(|placement| placement != Placement::Lbnd {});
    let one_draw = (is_drawn && plan.replicas == 1)
        .then(|| "The interval leaves out the luck of the placement's one draw. Add replicas, under Run.".into());
    doubt
        .into_iter()
        .chain(idle_sweep(study, results))
        .chain(one_draw)
        .chain(idle)
        .chain(scaled)
        .chain(about_the_set_up(study, case))
        .collect()
}

/// A sweep of a setting that nothing uses, such as the usual delay where every link has its own.
fn idle_sweep(study: &Study, results: &Results) -> Option<String> {
    let sweep = study.sweep.as_ref().filter(|sweep| sweep.width() > 1 && results.is_simulated())?;
    let figures = |case: Case| {
        let totals = &results.measured(case).totals;
        (&totals.means, totals.traffic.elapsed, totals.traffic.busiest)
    };
    let is_idle =
        study.cases().all(|case| figures(case) == figures(Case { point: sweep.curve_of(case.point).start, ..case }));
    is_idle
        .then(|| format!("The figures are the same at every value of {}, so it has no effect here.", sweep.target.path))
}

/// Where the network or the budget did not come out quite as asked. Only what is quick to work out is checked.
pub fn about_the_set_up(study: &Study, case: Case) -> Vec<String> {
    let plan = &study.points[case.point];
    let (strategy, mut remarks) = (&plan.strategies[case.strategy], Vec::new());
    let deployment = (plan.topology.routers <= DETAIL_LIMIT).then(|| study.deployment(case.point));
    if let Some(mended @ 1..) = deployment.as_ref().map(|deployment| deployment.network.graph.mended) {
        remarks.push(format!(
            "The random graph came out in {} parts, so each stray part was given one link to the largest.",
            mended + 1
        ));
    }
    let largest = match (sizing::by_layer(plan, strategy.sizing), &deployment) {
        (Some(sizes), _) => sizes.into_iter().max(),
        (_, Some(deployment)) => deployment.sizes(case.strategy).iter().copied().max(),
        _ => None,
    };
    let cut = if let Some(Placement::TppC { cut, .. }) = strategy.placement { cut } else { None };
    match largest.map(u64::from) {
        Some(0) if plan.budget > 0 => remarks.push(format!(
            "A budget of {} is too small to give each router that shares it one, so nothing is cached.",
            numerals::counted(plan.budget, "object")
        )),
        Some(size) if cut.is_some_and(|cut| (cut as u64) < size.min(plan.objects())) => remarks.push(
            "The cut is below the cache size, so caches hold all that is within the cut and have slots to spare."
                .into(),
        ),
        Some(size) if size > plan.objects() && plan.objects() > 0 && strategy.sizing != (Sizing::Uniform {}) => {
            remarks.push("Some caches are larger than the catalog, so part of the budget is idle.".into())
        }
        _ => {}
    }
    if matches!(strategy.sizing, Sizing::Bow { .. })
        && !matches!(plan.topology.shape, Shape::Tree(_))
        && plan.topology.origins.count() == plan.topology.routers
    {
        remarks.push("Every router has an origin, so all are at depth 0 and BoW is uniform.".into());
    }
    remarks
}

/// Each remark once, with the strategies that it concerns; none if it concerns them all.
pub fn gathered(study: &Study, remarks: impl Fn(usize) -> Vec<String>) -> Vec<(String, Option<String>)> {
    let mut gathered: Vec<(String, Vec<&str>)> = Vec::new();
    for (strategy, label) in study.labels.iter().enumerate() {
        for remark in remarks(strategy) {
            match gathered.iter_mut().find(|(known, _)| *known == remark) {
                Some((_, labels)) => labels.push(label),
                None => gathered.push((remark, vec![label])),
            }
        }
    }
    gathered
        .into_iter()
        .map(|(remark, labels)| (remark, (labels.len() < study.labels.len()).then(|| labels.join(", "))))
        .collect()
}

/// The race at one sweep point in a sentence, as text before, in and after the part to stress.
/// A lead is claimed only when the 95% intervals do not overlap.
pub fn verdict(study: &Study, results: &Results, point: usize) -> Option<[String; 3]> {
    let delay = |strategy| {
        let measured = Some(results.measured(Case { point, strategy })).filter(|measured| measured.warm)?;
        Some((
            measured.totals.means.delay.value()?,
            measured.totals.means.delay.margin().or(study.base.workload.trace().map(|_| 0.0))?,
        ))
    };
    let delays: Vec<(f64, f64)> = (0..study.labels.len()).map(delay).collect::<Option<_>>()?;
    let order = |a: &usize, b: &usize| delays[*a].0.total_cmp(&delays[*b].0);
    let best = (0..delays.len()).min_by(order)?;
    let ahead = |rival: &usize| delays[best].0 + delays[best].1 < delays[*rival].0 - delays[*rival].1;
    // The first strategy is taken as the baseline, unless that is the winner or ties with it.
    let Some(rival) = [Some(0), (0..delays.len()).max_by(order)].into_iter().flatten().find(ahead) else {
        return (delays.len() > 1).then(|| ["The delays are ".into(), "too close to call".into(), ".".into()]);
    };
    let gain = numerals::percent(1.0 - delays[best].0 / delays[rival].0);
    Some([
        format!("{} delivers ", study.labels[best]),
        format!("{gain} sooner"),
        format!(" than {}.", study.labels[rival]),
    ])
}

/// Why models are missing at one sweep point, and what those present leave out.
pub fn about_models(study: &Study, results: &Results, point: usize) -> Vec<String> {
    let solution = |strategy| results.solution(Case { point, strategy });
    let reasons = gathered(study, |strategy| {
        Vec::from_iter(solution(strategy).and_then(|solution| solution.as_ref().err().cloned()))
    });
    let missing = reasons.into_iter().map(|(reason, labels)| {
        format!("No model{}. {reason}", labels.map(|labels| format!(" for {labels}")).unwrap_or_default())
    });
    let caveats = gathered(study, |strategy| {
        solution(strategy).into_iter().flatten().flat_map(|model| model.caveats.clone()).collect()
    });
    missing.chain(caveats.into_iter().map(|(caveat, _)| caveat)).collect()
}
