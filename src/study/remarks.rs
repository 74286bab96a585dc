//! What a reader of the results should be told: who wins, and what to be careful of.

use super::results::Results;
use super::{Case, Study};
use crate::network::Network;
use crate::scenario::numerals;

/// Reasons to doubt a case's simulated figures.
pub fn warnings(study: &Study, results: &Results, case: Case) -> Vec<String> {
    let (plan, measured) = (&study.points[case.point], results.measured(case));
    let traffic = &measured.totals.traffic;
    let [_, peak] = traffic.peak_loads(plan.topology.origins.count() as usize);
    let mut warnings = Vec::new();
    if measured.warm && peak > 1.0 {
        let busiest = (0..).zip(&traffic.lanes).max_by(|a, b| a.1.busy.total_cmp(&b.1.busy));
        let link = busiest
            .map_or("the busiest link".into(), |(lane, _)| Network::build(&plan.topology).lane(lane).to_string());
        warnings.push(format!(
            "{} of what it can carry is asked of {link}. The instant engine has no queues, so its delays leave out the wait.",
            numerals::percent(peak)
        ));
    }
    warnings
}

/// The race at one sweep point in a sentence, as text before, in and after the part to stress.
/// A lead is claimed only when the 95% intervals do not overlap.
pub fn verdict(study: &Study, results: &Results, point: usize) -> Option<[String; 3]> {
    let delay = |strategy| {
        let measured = Some(results.measured(Case { point, strategy })).filter(|measured| measured.warm)?;
        Some((measured.totals.means.delay.value()?, measured.totals.means.delay.margin()?))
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

/// Why models are missing at one sweep point, each reason once, with the strategies that it concerns.
pub fn missing_models(study: &Study, results: &Results, point: usize) -> Vec<String> {
    let mut reasons: Vec<(&String, Vec<&str>)> = Vec::new();
    for (strategy, label) in study.labels.iter().enumerate() {
        if let Some(Err(reason)) = results.solution(Case { point, strategy }) {
            match reasons.iter_mut().find(|(known, _)| *known == reason) {
                Some((_, labels)) => labels.push(label),
                None => reasons.push((reason, vec![label])),
            }
        }
    }
    let sentence = |(reason, labels): (&String, Vec<&str>)| match labels.len() == study.labels.len() {
        true => format!("No model. {reason}"),
        false => format!("No model for {}. {reason}", labels.join(", ")),
    };
    reasons.into_iter().map(sentence).collect()
}
