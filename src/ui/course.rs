//! Where a student is in a lesson.

use std::collections::BTreeMap;

use super::lab::Haunting;
use crate::scenario::problem::Problem;
use crate::scenario::{Scenario, table};

pub struct Course {
    /// The lesson as it was opened, or last edited as text.
    /// Each step starts from it, so that one's experiments do not spoil the next.
    pub lesson: Scenario,
    /// The choice made at each step that has been answered; `None` if the answer was just asked for.
    pub guesses: BTreeMap<usize, Option<usize>>,
    /// What becomes of the curves on show when the results that are held back come.
    pub haunting: Haunting,
}

impl Course {
    pub fn new(lesson: &Scenario) -> Self {
        Self { lesson: lesson.clone(), guesses: BTreeMap::new(), haunting: Haunting::Clear }
    }

    pub fn is_of(&self, scenario: &Scenario) -> bool {
        self.lesson.get(&table::STEPS).given == scenario.get(&table::STEPS).given
    }

    /// Whether the step's results are being held back.
    pub fn awaits_guess(&self, scenario: &Scenario) -> bool {
        scenario.step().is_some_and(|(number, step)| {
            !step.get(&table::STEP_QUESTION).text().is_empty() && !self.guesses.contains_key(&number)
        })
    }

    /// A step as its author set it, under the name, the notes and the mode of `present`.
    pub fn step(&self, number: usize, present: &Scenario) -> Result<Scenario, Problem> {
        let kept = |scenario: Scenario, path: &&str| {
            scenario.with(path, present.root().at(path).and_then(|node| node.given.cloned()))
        };
        Ok(["name", "notes", "view.mode", "view.pinned"].iter().fold(self.lesson.at_step(number)?, kept))
    }

    /// Whether the student has changed the experiment since the step was set.
    pub fn is_changed(&self, present: &Scenario) -> bool {
        let set = present.step().and_then(|(number, _)| self.step(number, present).ok());
        set.is_some_and(|set| set.with(table::VIEW.key, None) != present.with(table::VIEW.key, None))
    }
}
