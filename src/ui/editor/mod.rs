//! The network picture: an editor, and a window on the run.

mod actions;
mod camera;
mod flights;
mod inspector;
mod keys;
mod list;
mod paint;
mod picture;
mod pointer;
mod readings;
mod scene;
mod story;
mod summary;
mod wires;

use std::rc::Rc;

pub use inspector::Inspector;
pub use picture::Editor;
use yew::prelude::*;

use super::controls::Form;
use super::lab::Live;
use crate::network::sheet::{Selection, Sheet};
use crate::scenario::topology::Topology;
use crate::scenario::value::Value;
use crate::scenario::{Scenario, table};
use crate::study::Study;

#[derive(Clone, PartialEq, Properties)]
pub struct Props {
    pub form: Form,
    pub live: Live,
    pub drawn: Drawn,
    pub selection: Selection,
    pub on_select: Callback<Selection>,
}

/// The network on show, which need not be whole enough to run.
#[derive(Clone, Default)]
pub struct Drawn {
    pub topology: Option<Topology>,
    /// `None` if the network is too large to draw.
    pub sheet: Option<Rc<Sheet>>,
    /// The scenario's own `[topology]`, which has the positions.
    source: Option<Value>,
}

impl PartialEq for Drawn {
    fn eq(&self, other: &Self) -> bool {
        self.sheet.as_ref().map(Rc::as_ptr) == other.sheet.as_ref().map(Rc::as_ptr) && self.topology == other.topology
    }
}

impl Drawn {
    /// A network that cannot even be read leaves the last one on show.
    pub fn follow(&mut self, scenario: &Scenario, study: Option<&Study>) {
        let node = scenario.get(&table::TOPOLOGY);
        let shown = study.map(|study| study.points[study.shown().case.point].topology.clone());
        // If users or origins are at routers that do not exist, the routers that do are still worth showing.
        let bare = scenario
            .with("topology.users", Some(Value::routers([])))
            .with("topology.origins", Some(Value::routers([])));
        let read = |scenario: &Scenario| Topology::read(scenario, None).ok();
        let Some(topology) = shown.or_else(|| read(scenario)).or_else(|| read(&bare)) else { return };
        if self.topology.as_ref() != Some(&topology) || self.source.as_ref() != node.given {
            *self = Self {
                sheet: Sheet::new(scenario, &topology).map(Rc::new),
                topology: Some(topology),
                source: node.value(),
            };
        }
    }

    /// The sheet, if it is that of `scenario` and so safe to edit.
    fn editable(&self, scenario: &Scenario) -> Option<Rc<Sheet>> {
        self.sheet.clone().filter(|_| self.source.as_ref() == scenario.get(&table::TOPOLOGY).given)
    }
}
