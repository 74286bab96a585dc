//! The column of controls.

use yew::prelude::*;

use super::cards::cards;
use super::strategies::Strategies;
use super::{Change, Fold, Form, classes, demand, menu, sweep};
use crate::network::sheet;
use crate::scenario::node::Node;
use crate::scenario::schema::{Kind, Param};
use crate::scenario::value::Value;
use crate::scenario::{numerals, table};
use crate::ui::document::Edit;
use crate::ui::editor::Drawn;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub form: Form,
    pub drawn: Drawn,
}

/// A section's rare settings, folded away.
fn more(form: &Form, node: Node, title: &'static str) -> Html {
    let rare = || node.fields().filter(|field| field.param.rare);
    let reveal = rare().any(|field| form.points_within(&format!("{}.{}", node.param.key, field.param.key)));
    // While a drawing is unfinished, the picture says what it lacks.
    let reveal = reveal && node.kind() != Some(&table::CUSTOM);
    html! {
        <Fold class="more" title={html! { title }} {reveal}>
            { form.controls(rare(), node.param.key, &form.setter()) }
        </Fold>
    }
}

fn usual(form: &Form, node: Node) -> Html {
    form.controls(node.fields().filter(|field| !field.param.rare), node.param.key, &form.setter())
}

fn network(form: &Form, drawn: &Drawn) -> Html {
    let node = form.scenario.get(&table::TOPOLOGY);
    let generator = |kind: &'static Kind| {
        let onclick = form.setter().reform(move |_| (table::TOPOLOGY.key.into(), Change::Choose(kind)));
        html! {
            <button aria-pressed={(node.kind() == Some(kind)).to_string()} title={kind.help} {onclick}>
                { kind.label }
            </button>
        }
    };
    let (first, others) = node.param.kinds().split_at(3);
    let others = &others[..others.len() - 2];
    let chosen = node.kind().filter(|kind| others.contains(kind)).map_or("", |kind| kind.name);
    let options = [("", "More")]
        .into_iter()
        .filter(|_| chosen.is_empty())
        .chain(others.iter().map(|kind| (kind.name, kind.label)))
        .map(|(name, label)| (name.into(), label.into()))
        .collect();
    let choose = form.setter().reform(|name: String| {
        (table::TOPOLOGY.key.into(), Change::Choose(others.iter().find(|kind| kind.name == name).unwrap_or(&others[0])))
    });
    let drawing = node.kind() == Some(&table::CUSTOM);
    let count = drawn
        .topology
        .as_ref()
        .map(|topology| numerals::counted(topology.routers, "router") + if drawing { ", drawn" } else { "" });
    html! {
        <section aria-label="Network">
            <header><h2>{ node.param.label }</h2><span class="muted">{ count }</span></header>
            <div class="buttons" role="group" aria-label="Shape">
                { for first.iter().map(generator) }
                { menu(if chosen.is_empty() { "more-shapes" } else { "more-shapes selected" }, "More shapes", chosen, options, choose) }
                <button
                    aria-label="Blank sheet"
                    title="Draw a network from nothing"
                    onclick={form.on_edit.reform(|_| Edit::new(sheet::blank))}
                >
                    { "Blank" }
                </button>
            </div>
            { usual(form, node) }
            { usual(form, form.scenario.get(&table::CACHE)) }
            { more(form, node, "Links, users and origins") }
        </section>
    }
}

/// A section that stays closed until it is wanted.
pub fn folded(title: &'static str, summary: String, reveal: bool, contents: Html) -> Html {
    let heading = html! { <><strong>{ title }</strong><span class="muted">{ summary }</span></> };
    html! { <section aria-label={title}><Fold title={heading} {reveal}>{ contents }</Fold></section> }
}

#[function_component]
pub fn Sidebar(Props { form, drawn }: &Props) -> Html {
    let (scenario, set) = (&form.scenario, form.setter());
    let top_level = |params: &[&'static Param]| form.controls(params.iter().map(|param| scenario.get(param)), "", &set);
    let (workload, run) = (scenario.get(&table::WORKLOAD), scenario.get(&table::RUN));
    let replicas = numerals::counted(run.get(&table::REPLICAS).whole().unwrap_or(1), "replica");
    let queues = if run.get(&table::ENGINE).word() == Some("packet") { "queues on · " } else { "" };
    let events = scenario.get(&table::EVENTS);
    let event_count = if events.given.is_some() { events.items().len().to_string() } else { "none".into() };
    let event = |last: Option<Node>| {
        last.and_then(Node::value)
            .or_else(|| table::EVENTS.starting_value()?.items().first().cloned())
            .unwrap_or(Value::table([]))
    };
    let event_cards = html! {
        <><p class="note">{ events.param.help }</p>{ cards(form, "event", "Event", event, |_, _| Html::default()) }</>
    };
    let under_trace = [&table::TRACE_WARMUP, &table::TRACE_MEASURE].into_iter().filter(|_| scenario.wants_trace());
    let run_fields = run.fields().map(|field| {
        under_trace.clone().find(|param| param.key == field.param.key).map_or(field, |param| run.get(param))
    });
    let run_controls = html! { <>{ form.controls(run_fields, run.param.key, &set) }{ top_level(&[&table::SEED]) }</> };
    html! {
        <div class="card sidebar">
            { network(form, drawn) }
            <section aria-label="Demand">
                <header><h2>{ workload.param.label }</h2>{ demand::menu(form) }</header>
                <>{ demand::picture(scenario) }</>
                { usual(form, workload) }
                <>{ classes::section(form) }</>
                { more(form, workload, "Changes, sizes and catalogs") }
            </section>
            <Strategies form={form.clone()} />
            { sweep::section(form) }
            { folded("Run", format!("{queues}{replicas} · seed {}", scenario.get(&table::SEED).text()), form.points_within("run."), run_controls) }
            { folded("Events", event_count, form.points_within("event"), event_cards) }
            { folded("Name and notes", String::new(), false, top_level(&[&table::NAME, &table::NOTES])) }
        </div>
    }
}
