//! The demand's menu, a small picture of it, and its file.

use yew::prelude::*;

use super::{Change, Form};
use crate::scenario::node::Node;
use crate::scenario::{Scenario, numerals, table, trace};
use crate::ui::app::Command;
use crate::ui::dialogs::files;
use crate::workload::zipf;

/// The most ranks drawn. Beyond them every curve looks flat.
const RANKS: u32 = 60;

pub fn menu(form: &Form) -> Html {
    let (kinds, chosen) =
        (table::WORKLOAD.kinds(), form.scenario.get(&table::WORKLOAD).kind().map_or("", |kind| kind.name));
    let choose = form.setter().reform(|name: String| {
        (table::WORKLOAD.key.into(), Change::Choose(kinds.iter().find(|kind| kind.name == name).unwrap_or(&kinds[0])))
    });
    super::menu(
        "quiet",
        "Kind of demand",
        chosen,
        kinds.iter().map(|kind| (kind.name.into(), kind.label.into())).collect(),
        choose,
    )
}

/// The head of the popularity curve, and the share of requests that one cache could hold at best.
pub fn picture(scenario: &Scenario) -> Option<Html> {
    let workload = scenario.get(&table::WORKLOAD);
    let (alpha, objects) = (workload.get(&table::ALPHA).number()?, workload.get(&table::OBJECTS).whole()?);
    let top = scenario.get(&table::CACHE).get(&table::SIZE).whole()?.clamp(1, objects);
    let share = numerals::percent(zipf::mass(alpha, 0, top) / zipf::mass(alpha, 0, objects));
    let drawn = objects.clamp(2, RANKS);
    let point = |rank: u32| {
        format!("{:.1},{:.1}", 100.0 * f64::from(rank) / f64::from(drawn - 1), 30.0 - 29.0 * zipf::weight(alpha, rank))
    };
    let curve = (0..drawn).map(point).collect::<Vec<_>>().join(" ");
    Some(html! {
        <figure class="spark">
            <svg viewBox="0 0 100 30" preserveAspectRatio="none" aria-hidden="true">
                <polygon points={format!("0,30 {curve} 100,30")} />
                <polyline points={curve} />
            </svg>
            <figcaption>{ format!("top {}: {share} of requests", numerals::counted(top, "object")) }</figcaption>
        </figure>
    })
}

/// The file that the network or the demand comes from: what it holds, or a request for it.
pub fn file(form: &Form, node: Node, path: &str) -> Html {
    let trace = form.trace.as_ref().filter(|_| path.starts_with(table::WORKLOAD.key));
    let facts = trace
        .into_iter()
        .flat_map(|trace| [("File", trace::file_name(&node.text()).to_owned())].into_iter().chain(trace.facts()));
    let has_columns = trace.is_some() && form.scenario.get(&table::WORKLOAD).get(&table::ID_COLUMN).given.is_some();
    html! {
        <div class="field">
            if trace.is_some() {
                <dl class="facts">
                    { for facts.map(|(name, value)| html! { <><dt>{ name }</dt><dd>{ value }</dd></> }) }
                </dl>
                <p class="note">{ "One-timers are requested just once. " }{ trace::ASSUMPTIONS }</p>
            }
            if let Some(problem) = form.problem_at(path) {
                <p class="error" role="alert">{ problem }</p>
            }
            <div class="buttons">
                { files::picker(if trace.is_some() { "Open another…" } else { "Open the file…" }, &form.on_command) }
                if has_columns {
                    <button onclick={form.on_command.reform(|_| Command::Reread)}>{ "Change column" }</button>
                }
            </div>
        </div>
    }
}
