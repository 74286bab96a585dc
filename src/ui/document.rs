//! The one scenario on the page, with its past and future. Everything else derives from it.

use std::rc::Rc;

use crate::scenario::value::Value;
use crate::scenario::{Scenario, table};

const UNDO_DEPTH: usize = 300;

/// A change to the scenario.
#[derive(Clone)]
pub struct Edit {
    change: Rc<dyn Fn(&Scenario) -> Scenario>,
    /// Changes to the same thing within one gesture make one step.
    merges: Option<String>,
}

impl Edit {
    pub fn new(change: impl Fn(&Scenario) -> Scenario + 'static) -> Self {
        Self { change: Rc::new(change), merges: None }
    }

    pub fn set(path: &str, value: Option<Value>) -> Self {
        let place = path.to_owned();
        Self::new(move |scenario| scenario.with(&place, value.clone())).merging(path)
    }

    pub fn merging(self, what: &str) -> Self {
        Self { merges: Some(what.into()), ..self }
    }
}

/// How a change stands to the one before it, for undo and for the browser's history alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    New,
    Amended,
}

pub struct Document {
    pub present: Scenario,
    past: Vec<Scenario>,
    future: Vec<Scenario>,
    last: Option<(String, u64)>,
}

impl Document {
    pub fn new(present: Scenario) -> Self {
        Self { present, past: Vec::new(), future: Vec::new(), last: None }
    }

    /// `None` if nothing changed. A change of view alone is not worth a step.
    pub fn apply(&mut self, edit: &Edit, gesture: u64) -> Option<Step> {
        let next = Some((edit.change)(&self.present)).filter(|next| *next != self.present)?;
        let previous = std::mem::replace(&mut self.present, next);
        if previous.with(table::VIEW.key, None) == self.present.with(table::VIEW.key, None) {
            return Some(Step::Amended);
        }
        let this = edit.merges.clone().map(|what| (what, gesture));
        let continues = this.is_some() && this == self.last;
        self.last = this;
        self.future.clear();
        if continues {
            return Some(Step::Amended);
        }
        self.past.push(previous);
        self.past.drain(..self.past.len().saturating_sub(UNDO_DEPTH));
        Some(Step::New)
    }

    pub fn undo(&mut self) -> Option<Step> {
        self.future.push(std::mem::replace(&mut self.present, self.past.pop()?));
        self.last = None;
        Some(Step::New)
    }

    pub fn redo(&mut self) -> Option<Step> {
        self.past.push(std::mem::replace(&mut self.present, self.future.pop()?));
        self.last = None;
        Some(Step::New)
    }

    /// Whether there is anything to undo, and to redo.
    pub fn reach(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }
}
