//! Moving through a lesson, or from one scenario to the next.

use super::App;
use crate::scenario::{Scenario, gallery, table};
use crate::ui::document::Edit;
use crate::ui::guide::Prediction;
use crate::ui::lab::Haunting;
use crate::ui::saved;

impl App {
    /// Whether a step's results are being held back.
    pub(super) fn awaits_prediction(&self) -> bool {
        let asks =
            self.document.present.step().is_some_and(|(_, step)| !step.get(&table::STEP_QUESTION).text().is_empty());
        asks && self.prediction.is_none()
    }

    pub(super) fn predict(&mut self, choice: Option<usize>) {
        self.prediction = Some(Prediction { choice, about: self.document.present.clone() });
        self.follow(Haunting::Replace);
    }

    /// Opens a scenario in the mode that the page is in.
    pub(super) fn open(&mut self, scenario: Scenario) {
        (self.window, self.prediction) = (None, None);
        self.apply(&Edit::new(move |old| scenario.with_mode(old.mode())), Haunting::Clear);
        // It may be the scenario that was already open, whose question is now asked again.
        self.follow(Haunting::Clear);
    }

    pub(super) fn go_to_step(&mut self, number: usize) {
        match self.document.present.at_step(number) {
            Ok(scenario) => self.apply(&Edit::new(move |_| scenario.with("view.router", None)), Haunting::Replace),
            Err(problem) => self.opened = Some((format!("The lesson cannot go on. {problem}"), true)),
        }
    }

    /// To a lesson's answer and then its next step; or else through the saved scenarios or the gallery, whichever this is among.
    pub(super) fn turn(&mut self, by: isize) {
        let scenario = self.document.present.clone();
        if by > 0 && self.awaits_prediction() {
            return self.predict(None);
        } else if let Some((number, _)) = scenario.step() {
            let next = number.checked_add_signed(by).filter(|&next| next < scenario.get(&table::STEPS).items().len());
            return next.into_iter().for_each(|next| self.go_to_step(next));
        }
        let (name, names) = (scenario.get(&table::NAME).text(), saved::names().unwrap_or_default());
        let next = match names.iter().position(|known| *known == name) {
            Some(at) => at.checked_add_signed(by).and_then(|next| saved::open(names.get(next)?).ok()),
            None => {
                let at = gallery::entries().position(|entry| entry.title() == name);
                at.and_then(|at| gallery::open(gallery::entries().nth(at.checked_add_signed(by)?)?.name))
            }
        };
        next.into_iter().for_each(|next| self.open(next));
    }
}
