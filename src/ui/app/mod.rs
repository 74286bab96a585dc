//! The page's root. It owns the scenario, and keeps the address, the run and the picture in step with it.

mod commands;
mod teaching;
mod view;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub use commands::{Command, Window};
use gloo_events::EventListener;
use gloo_timers::callback::{Interval, Timeout};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use super::address::{self, Address};
use super::course::Course;
use super::document::{Document, Edit, Step};
use super::editor::Drawn;
use super::gesture::Gestures;
use super::lab::{Haunting, Lab};
use super::opener::Opener;
use super::pool::News;
use super::{browser, listeners};
use crate::network::sheet::Selection;
use crate::scenario::problem::Problem;
use crate::scenario::{Scenario, gallery, sweep, table};
use crate::study::Study;
use crate::study::report::{Report, Source};

/// Milliseconds between redraws while results stream in, and between ticks of the clock.
const REFRESH: u32 = 70;
const TICK: u32 = 40;

pub enum Message {
    Edit(Edit),
    Command(Command),
    Select(Selection),
    /// A box now holds text that cannot be used, or no longer does.
    Invalid((String, bool)),
    Navigated,
    /// A gesture has ended, so the address should catch up.
    Settled,
    Worker(News),
    Reader(Result<JsValue, String>),
    /// Whether something is being dragged over the page.
    Dragged(bool),
    Tick,
    Refresh,
    Dismiss,
}

pub struct App {
    document: Document,
    gestures: Gestures,
    address: Address,
    lab: Rc<RefCell<Lab>>,
    drawn: Drawn,
    selection: Selection,
    /// Why the scenario on the page cannot run.
    problem: Option<Problem>,
    /// Why the link in the address could not be opened.
    bad_link: Option<Problem>,
    invalid: BTreeSet<String>,
    opener: Opener,
    /// What came of the last files, and whether one was refused.
    opened: Option<(String, bool)>,
    dragging: Option<Timeout>,
    window: Option<Window>,
    shows_text: bool,
    course: Course,
    /// The scenarios that have been turned away from while presenting, by name.
    turned: BTreeMap<String, Scenario>,
    /// The element that takes the focus once the page is drawn.
    focus: Option<&'static str>,
    /// Whether `window.cachescape.results()` has an answer for what is in the address.
    answers: Rc<Cell<bool>>,
    tick: u64,
    ticked_at: f64,
    refresh: Option<Timeout>,
    on_edit: Callback<Edit>,
    on_command: Callback<Command>,
    on_select: Callback<Selection>,
    on_invalid: Callback<(String, bool)>,
    _clock: Interval,
    _listeners: Vec<EventListener>,
}

/// Gives tests and embedding pages `window.cachescape.results()`.
fn publish(lab: Rc<RefCell<Lab>>, answers: Rc<Cell<bool>>) {
    let results = Closure::<dyn Fn() -> JsValue>::new(move || {
        let lab = lab.borrow();
        let report = lab
            .schedule
            .as_ref()
            .filter(|_| answers.get())
            .map(|run| Report::new(&run.study, &run.results, Source::Simulation));
        report.and_then(|report| js_sys::JSON::parse(&report.to_json()).ok()).unwrap_or(JsValue::NULL)
    });
    let api = js_sys::Object::new();
    browser::set(&api, "results", &results.into_js_value());
    browser::set(&browser::window(), "cachescape", &api);
}

fn first_scenario() -> Scenario {
    gallery::names().next().and_then(gallery::open).unwrap_throw()
}

impl App {
    /// Brings everything in line with the scenario.
    fn follow(&mut self, haunting: Haunting) {
        if !self.course.is_of(&self.document.present) {
            self.course = Course::new(&self.document.present);
        }
        let (waits, kept) = (self.awaits_prediction(), self.opener.trace_for(&self.document.present));
        let scenario = &self.document.present.clone().carrying(kept.map(|kept| kept.trace.clone()));
        // A scenario too large to simulate is still worth solving, where a model covers it.
        let study = Study::new(scenario).and_then(|study| match study.check_simulation() {
            Err(problem) if problem.path != "workload.objects" => Err(problem),
            _ => Ok(Rc::new(study)),
        });
        self.drawn.follow(scenario, study.as_deref().ok());
        let shown_router = scenario.get(&table::VIEW).get(&table::SHOWN_ROUTER).whole();
        if self.selection.single() != shown_router {
            self.selection = Selection::of(shown_router);
        }
        self.selection = self.drawn.sheet.as_ref().map(|sheet| sheet.existing(&self.selection)).unwrap_or_default();

        let mut lab = self.lab.borrow_mut();
        lab.set_speed(scenario.get(&table::VIEW).get(&table::SPEED).number());
        if study.is_ok() && !waits {
            lab.requests = kept.map(|kept| kept.requests.clone());
        }
        self.problem = match study {
            Ok(study) if !waits => {
                lab.load(study, haunting);
                None
            }
            other => {
                // What a search finds belongs to the scenario that it started from.
                if lab.search_progress().is_some() {
                    lab.end_search();
                }
                other.err()
            }
        };
        browser::document().document_element().map(|page| page.set_attribute("data-mode", scenario.mode()));
        let name = scenario.get(&table::NAME).text();
        browser::document().set_title(&if name.is_empty() {
            "Cachescape".into()
        } else {
            format!("{name} · Cachescape")
        });
        self.answers.set(self.bad_link.is_none() && !waits);
    }

    fn changed_by(&mut self, step: Option<Step>, haunting: Haunting) {
        let Some(step) = step else { return };
        self.bad_link = None;
        self.opened.take_if(|_| step == Step::New);
        self.address.show(&self.document.present, step);
        self.follow(if step == Step::Amended { Haunting::Keep } else { haunting });
    }

    fn apply(&mut self, edit: &Edit, haunting: Haunting) {
        let swept = sweep::swept(self.document.present.root());
        let step = self.document.apply(edit, self.gestures.current());
        self.changed_by(step, haunting);
        if let Some(swept) = swept.filter(|swept| {
            haunting != Haunting::Clear && sweep::target(self.document.present.root(), &swept.path).is_err()
        }) {
            self.lab.borrow_mut().notice = Some(format!(
                "The sweep of “{}” has ended, since that setting is gone. Undo brings it back.",
                swept.label
            ));
        }
    }

    /// For what has just been opened. Even an unchanged scenario may now have its trace, or a question to ask again.
    fn apply_afresh(&mut self, edit: &Edit) {
        match self.document.apply(edit, self.gestures.current()) {
            None => self.follow(Haunting::Clear),
            step => self.changed_by(step, Haunting::Clear),
        }
    }

    /// A link that cannot be opened stays in the address, and the scenario on the page stays too.
    fn navigate(&mut self) {
        match self.address.read().unwrap_or_else(|| Ok(first_scenario())) {
            Ok(scenario) => {
                self.bad_link = None;
                if !address::is_own() && self.course.is_changed(&scenario) {
                    self.course = Course::new(&scenario);
                }
                self.document.apply(&Edit::new(move |_| scenario.clone()), 0);
            }
            Err(problem) => self.bad_link = Some(problem),
        }
        self.follow(Haunting::Clear);
    }

    /// What stops the scenario from running, in whole or in part.
    fn obstacle(&self) -> Option<Problem> {
        self.problem.clone().or_else(|| self.lab.borrow().schedule.as_ref()?.refusal.clone())
    }

    fn state(&self) -> &'static str {
        let lab = self.lab.borrow();
        if self.opener.progress().is_some() {
            "running"
        } else if self.bad_link.is_some()
            || !self.invalid.is_empty()
            || lab.failure.is_some()
            || self.obstacle().is_some()
        {
            "error"
        } else if self.awaits_prediction() {
            "paused"
        } else if lab.search_progress().is_some() {
            "running"
        } else if lab.schedule.as_ref().is_some_and(|schedule| schedule.is_done()) {
            "done"
        } else if lab.is_still() {
            "paused"
        } else {
            "running"
        }
    }
}

impl Component for App {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let link = context.link();
        let mut address = Address::default();
        let (scenario, bad_link) = match address.read() {
            Some(Ok(scenario)) => (scenario, None),
            Some(Err(problem)) => (first_scenario(), Some(problem)),
            None => {
                address.show(&first_scenario(), Step::Amended);
                (first_scenario(), None)
            }
        };
        let tick = link.callback(|()| Message::Tick);
        let mut app = Self {
            course: Course::new(&scenario),
            document: Document::new(scenario),
            gestures: Gestures::new(),
            address,
            lab: Rc::new(RefCell::new(Lab::new(link.callback(Message::Worker)))),
            drawn: Drawn::default(),
            selection: Selection::default(),
            problem: None,
            bad_link,
            invalid: BTreeSet::new(),
            opener: Opener::new(link.callback(Message::Reader)),
            opened: None,
            dragging: None,
            window: None,
            shows_text: false,
            turned: BTreeMap::new(),
            focus: None,
            answers: Rc::default(),
            tick: 0,
            ticked_at: browser::now(),
            refresh: None,
            on_edit: link.callback(Message::Edit),
            on_command: link.callback(Message::Command),
            on_select: link.callback(Message::Select),
            on_invalid: link.callback(Message::Invalid),
            _clock: Interval::new(TICK, move || tick.emit(())),
            _listeners: listeners::attach(link),
        };
        publish(app.lab.clone(), app.answers.clone());
        app.follow(Haunting::Clear);
        app
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Edit(edit) => self.apply(&edit, Haunting::Replace),
            Message::Command(command) => self.obey(command),
            Message::Select(selection) => {
                let router = selection.single().map(Into::into);
                self.selection = selection;
                self.apply(&Edit::set("view.router", router), Haunting::Keep);
            }
            Message::Invalid((path, true)) => _ = self.invalid.insert(path),
            Message::Invalid((path, false)) => _ = self.invalid.remove(&path),
            Message::Navigated => self.navigate(),
            Message::Settled => {
                self.address.flush();
                return false;
            }
            Message::Worker(news) => {
                let urgent = self.lab.borrow_mut().hear(news);
                let outcome = self.lab.borrow_mut().outcome.take();
                if let Some(outcome) = outcome {
                    self.apply(&Edit::new(outcome.change), Haunting::Clear);
                    self.lab.borrow_mut().notice = Some(outcome.summary);
                } else if !urgent {
                    let link = context.link().clone();
                    self.refresh
                        .get_or_insert_with(|| Timeout::new(REFRESH, move || link.send_message(Message::Refresh)));
                    return false;
                }
                if self.state() == "done" {
                    self.address.flush();
                }
            }
            Message::Reader(news) => self.hear_reader(news),
            // No event says that a drag has left the window, but this one repeats for as long as it has not.
            Message::Dragged(true) => {
                let link = context.link().clone();
                if self
                    .dragging
                    .replace(Timeout::new(400, move || link.send_message(Message::Dragged(false))))
                    .is_some()
                {
                    return false;
                }
            }
            Message::Dragged(false) => self.dragging = None,
            Message::Tick => {
                let (before, mut lab) = (std::mem::replace(&mut self.ticked_at, browser::now()), self.lab.borrow_mut());
                lab.play((self.ticked_at - before) / 1000.0);
                if (self.ticked_at / 1000.0).floor() != (before / 1000.0).floor() {
                    lab.check_workers();
                }
                return false;
            }
            Message::Refresh => {}
            Message::Dismiss => {
                self.opened = None;
                self.lab.borrow_mut().notice = None;
                if self.bad_link.is_some() {
                    self.changed_by(Some(Step::New), Haunting::Clear);
                }
            }
        }
        self.refresh = None;
        self.tick += 1;
        true
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        // After a closing window has given the focus back.
        self.focus.take().into_iter().for_each(|id| _ = Timeout::new(20, move || browser::focus(id)).forget());
    }

    fn view(&self, context: &Context<Self>) -> Html {
        self.page(context.link())
    }
}
