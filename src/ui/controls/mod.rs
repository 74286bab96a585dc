//! Controls, generated from the parameter table.

mod cards;
mod classes;
mod demand;
pub mod field;
mod pins;
mod sidebar;
mod strategies;
mod sweep;
mod widgets;

pub use pins::pinned;
pub use sidebar::Sidebar;
pub use widgets::{Fold, menu};

use std::sync::Arc;

use yew::prelude::*;

use super::app::Command;
use super::document::Edit;
use crate::scenario::node::{Node, join};
use crate::scenario::problem::Problem;
use crate::scenario::schema::{Fallback, Kind, Param, Type};
use crate::scenario::trace::Trace;
use crate::scenario::value::{KIND, Value};
use crate::scenario::{Scenario, table};
use field::Field;

/// What every control needs: the scenario, what is wrong with it, and ways to answer.
#[derive(Clone, PartialEq)]
pub struct Form {
    pub scenario: Scenario,
    pub problem: Option<Problem>,
    /// The paths that the sweep sets.
    pub swept: Vec<String>,
    pub pinned: Vec<String>,
    /// The path of the control that a lesson points to.
    pub highlight: String,
    /// The trace that the scenario names, once it has been opened.
    pub trace: Option<Arc<Trace>>,
    pub on_edit: Callback<Edit>,
    pub on_command: Callback<Command>,
    pub on_invalid: Callback<(String, bool)>,
}

/// What a control asks for.
#[derive(Clone)]
pub enum Change {
    Set(Option<Value>),
    Choose(&'static Kind),
}

/// Takes a change and the dotted path that it is for.
pub type Setter = Callback<(String, Change)>;

impl Form {
    /// Writes changes straight into the scenario.
    pub fn setter(&self) -> Setter {
        self.on_edit.reform(|(path, change): (String, Change)| match change {
            _ if path.ends_with(".placement") => {
                let kind = if let Change::Choose(kind) = change { Some(kind) } else { None };
                Edit::new(move |scenario| scenario.with_placement(path.trim_end_matches(".placement"), kind))
            }
            Change::Set(value) => Edit::set(&path, value),
            Change::Choose(kind) => Edit::new(move |scenario| scenario.choose(&path, kind)),
        })
    }

    pub fn problem_at(&self, path: &str) -> Option<String> {
        self.problem.as_ref().filter(|problem| problem.path == path).map(|problem| problem.message.clone())
    }

    /// Whether a problem or a lesson points to something under `path`.
    pub fn points_within(&self, path: &str) -> bool {
        self.highlight.starts_with(path) || self.problem.as_ref().is_some_and(|problem| problem.path.starts_with(path))
    }

    /// One labelled box or menu. `placeholder` stands in for a value that is left out.
    pub fn field(
        &self,
        path: &str,
        param: Param,
        value: Option<Value>,
        placeholder: Option<String>,
        on_set: Callback<Option<Value>>,
    ) -> Html {
        let problem = self.problem_at(path);
        let swept = self.swept.iter().any(|place| place == path);
        let place = path.to_owned();
        let pin = self
            .scenario
            .root()
            .at(path)
            .filter(|_| !path.starts_with("sweep.") && !matches!(param.ty, Type::Text { .. }))
            .map(|_| self.pinned.contains(&place));
        html! {
            <Field
                key={path}
                {swept}
                {pin}
                lit={self.highlight == path}
                on_edit={&self.on_edit}
                path={path.to_owned()}
                {param}
                {value}
                {placeholder}
                {problem}
                {on_set}
                on_invalid={&self.on_invalid}
            />
        }
    }

    /// The controls for a setting and all that is inside it. Lists have their own editors.
    pub fn control(&self, node: Node, path: &str, set: &Setter) -> Html {
        let place = path.to_owned();
        let other = |at: &str| {
            if at.starts_with('.') {
                format!("{}{at}", path.rsplit_once('.').map_or("", |(parent, _)| parent))
            } else {
                at.into()
            }
        };
        if node
            .param
            .only_with
            .is_some_and(|(at, value)| self.scenario.root().at(&other(at)).is_some_and(|other| other.text() != value))
        {
            return Html::default();
        }
        match node.param.ty {
            _ if *node.param == table::PATH => demand::file(self, node, path),
            _ if [table::ID_COLUMN, table::HASH].contains(node.param) => Html::default(),
            Type::List { .. } | Type::Sweep => Html::default(),
            Type::Group(_) => html! {
                <fieldset>
                    <legend title={node.param.help}>{ node.param.label }</legend>
                    { self.controls(node.fields(), path, set) }
                </fieldset>
            },
            // A menu with one entry offers no choice.
            Type::Word([_]) | Type::Choice { kinds: [_], .. } => self.controls(node.fields(), path, set),
            Type::Choice { kinds, .. } => {
                let choose = set.reform(move |value: Option<Value>| {
                    let name = value.as_ref().and_then(|value| value.get(KIND)?.as_text());
                    (
                        place.clone(),
                        kinds.iter().find(|kind| Some(kind.name) == name).map_or(Change::Set(None), Change::Choose),
                    )
                });
                html! {
                    <>
                        { self.field(path, *node.param, node.value(), placeholder(node), choose) }
                        { self.controls(node.fields(), path, set) }
                    </>
                }
            }
            _ => self.field(
                path,
                *node.param,
                node.value(),
                placeholder(node),
                set.reform(move |value| (place.clone(), Change::Set(value))),
            ),
        }
    }

    pub fn controls<'a>(&self, nodes: impl Iterator<Item = Node<'a>>, parent: &str, set: &Setter) -> Html {
        nodes
            .map(|node| html! { <key={node.param.key}>{ self.control(node, &join(parent, node.param.key), set) }</> })
            .collect()
    }
}

fn placeholder(node: Node) -> Option<String> {
    if let Fallback::Derived(meaning) = node.param.fallback
        && !meaning.starts_with("required")
    {
        Some(if meaning.contains(';') { "the usual places" } else { meaning }.into())
    } else {
        None
    }
}
