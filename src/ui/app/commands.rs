//! What the page's buttons, keys and files ask for.

use std::collections::BTreeMap;

use wasm_bindgen::JsValue;

use super::App;
use crate::files::Wish;
use crate::scenario::value::Value;
use crate::scenario::{Scenario, gallery, table};
use crate::study::optimise::Goal;
use crate::ui::course::Course;
use crate::ui::dialogs::library::Shelf;
use crate::ui::document::Edit;
use crate::ui::lab::Haunting;
use crate::ui::opener::Upload;
use crate::ui::{text_view, toolbar};

#[derive(Clone, PartialEq)]
pub enum Command {
    OpenGallery(&'static str),
    OpenSaved(Scenario),
    Rename(String),
    /// The scenario as its text now has it.
    Rewrite(Scenario),
    Mode(&'static str),
    /// A choice in a lesson, or none.
    Predict(Option<usize>),
    /// On or back: a step, or a scenario.
    Turn(isize),
    /// Pauses, resumes, or starts a finished run again.
    Play,
    Undo,
    Redo,
    Pause(bool),
    Step,
    Restart,
    Optimise(Goal),
    /// Ends a search, or the opening of files.
    Cancel,
    Open(Vec<Upload>),
    Read(Upload, Wish),
    /// Asks again how to read the trace's file.
    Reread,
    Show(Option<Window>),
    ShowText(bool),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Window {
    Files,
    Share,
    Library(Shelf),
}

impl App {
    pub(super) fn obey(&mut self, command: Command) {
        match command {
            Command::OpenGallery(name) => gallery::open(name).into_iter().for_each(|scenario| self.open(scenario)),
            Command::OpenSaved(scenario) => self.open(scenario),
            Command::Rewrite(scenario) => {
                self.course.lesson = scenario.clone();
                self.apply(&Edit::new(move |_| scenario.clone()).merging(text_view::ID), Haunting::Replace);
            }
            Command::ShowText(false) | Command::Mode(_) if self.invalid.contains(text_view::ID) => {
                self.opened = Some(("The text has an error, and would be lost. Mend it, or discard it.".into(), true));
                self.focus = Some(text_view::ID);
            }
            Command::Rename(name) => self.apply(&Edit::set(table::NAME.key, Some(Value::text(&name))), Haunting::Keep),
            Command::Mode(mode) => {
                (self.focus, self.turned) = (Some(toolbar::MODE), BTreeMap::new());
                self.apply(&Edit::new(move |scenario| scenario.with_mode(mode)), Haunting::Keep);
            }
            Command::Predict(choice) => self.predict(choice),
            Command::Turn(by) => self.turn(by),
            Command::Play if self.state() == "done" && self.lab.borrow().speed.is_none() => {
                self.lab.borrow_mut().restart()
            }
            Command::Play => {
                let paused = self.lab.borrow().paused;
                self.obey(Command::Pause(!paused));
            }
            Command::Undo | Command::Redo => {
                let step = if command == Command::Undo { self.document.undo() } else { self.document.redo() };
                self.changed_by(step, Haunting::Replace);
            }
            Command::Pause(paused) => self.lab.borrow_mut().set_paused(paused),
            Command::Step => self.lab.borrow_mut().step(),
            Command::Restart => self.lab.borrow_mut().restart(),
            Command::Optimise(goal) => self.lab.borrow_mut().begin_search(goal),
            Command::Cancel if self.lab.borrow().search_progress().is_some() => self.lab.borrow_mut().end_search(),
            Command::Cancel => self.opener.cancel(),
            Command::Open(uploads) => {
                (self.window, self.dragging, self.opened) = (None, None, None);
                self.opener.add(uploads);
                self.opener.go_on(&self.document.present);
            }
            Command::Read(upload, wish) => self.opener.read(wish, upload),
            Command::Reread => {
                if let Some(upload) = self.opener.trace_for(&self.document.present).map(|kept| kept.upload.clone()) {
                    self.opener.read(Wish { on_page: true, ..Wish::default() }, upload);
                }
            }
            Command::Show(window) => self.window = window,
            Command::ShowText(shown) => self.shows_text = shown,
        }
    }

    pub(super) fn hear_reader(&mut self, news: Result<JsValue, String>) {
        if let Some(outcome) = self.opener.hear(news, &self.document.present) {
            let ((earlier, refused), fails) = (self.opened.take().unwrap_or_default(), outcome.scenario.is_none());
            if let Some(scenario) = outcome.scenario {
                self.course = Course::new(&scenario);
                self.apply_afresh(&Edit::new(move |_| scenario.clone()));
            }
            self.opened = Some((format!("{earlier} {}", outcome.words), refused || fails));
        }
        self.opener.go_on(&self.document.present);
    }
}
