//! The page's root. It owns the scenario, and keeps the address, the run and the picture in step with it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::{Interval, Timeout};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use super::address::Address;
use super::chart::Chart;
use super::controls::{Form, Sidebar};
use super::document::{Document, Edit, Step};
use super::editor::{Drawn, Editor, Inspector};
use super::gesture::Gestures;
use super::lab::{Haunting, Lab, Live};
use super::pool::News;
use super::results::ResultsCard;
use super::toolbar::Toolbar;
use super::{browser, icons};
use crate::network::sheet::Selection;
use crate::scenario::problem::Problem;
use crate::scenario::{Scenario, gallery, sweep, table};
use crate::study::Study;
use crate::study::optimise::Goal;
use crate::study::report::{Report, Source};

/// Milliseconds between redraws while results stream in, and between ticks of the clock.
const REFRESH: u32 = 70;
const TICK: u32 = 40;

#[derive(Clone, PartialEq)]
pub enum Command {
    OpenGallery(String),
    Undo,
    Redo,
    Pause(bool),
    Step,
    Restart,
    Optimise(Goal),
    CancelSearch,
}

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

fn listeners(link: &html::Scope<App>) -> Vec<EventListener> {
    let window = browser::window();
    let on = |target: &web_sys::EventTarget, kind: &'static str, message: fn(&Event) -> Option<Message>| {
        let link = link.clone();
        EventListener::new_with_options(target, kind, EventListenerOptions::enable_prevent_default(), move |event| {
            message(event).into_iter().for_each(|message| link.send_message(message));
        })
    };
    let mut listeners = vec![
        on(&window, "hashchange", |_| Some(Message::Navigated)),
        on(&window, "pointerup", |_| Some(Message::Settled)),
        on(&window, "resize", |_| Some(Message::Refresh)),
        on(&window, "keydown", |event| {
            let key = event
                .dyn_ref::<KeyboardEvent>()
                .filter(|key| (key.ctrl_key() || key.meta_key()) && !browser::is_typing(event))?;
            let command = match (key.key().to_lowercase().as_str(), key.shift_key()) {
                ("z", false) => Command::Undo,
                ("z", true) | ("y", false) => Command::Redo,
                _ => return None,
            };
            event.prevent_default();
            Some(Message::Command(command))
        }),
    ];
    // After a slow render Yew puts off further work, and a second key would then act on the page as it was before
    // the first. Flushing makes each input take effect before the next.
    listeners.extend(["keydown", "pointerup", "click", "input", "change", "focusout", "hashchange"].map(|kind| {
        on(&window, kind, |_| {
            // One poll does the work. Awaiting it would spin until Yew's own timer fires, which it then never can.
            wasm_bindgen_futures::spawn_local(async {
                _ = std::pin::pin!(yew::scheduler::flush())
                    .poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
            });
            None
        })
    }));
    listeners.extend(
        window.match_media(browser::DARK).ok().flatten().map(|query| on(&query, "change", |_| Some(Message::Refresh))),
    );
    listeners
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
        let scenario = &self.document.present;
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
        self.problem = study.map(|study| lab.load(study, haunting)).err();
        let name = scenario.get(&table::NAME).text();
        browser::document().set_title(&if name.is_empty() {
            "Cachescape".into()
        } else {
            format!("{name} · Cachescape")
        });
        self.answers.set(self.bad_link.is_none());
    }

    fn changed_by(&mut self, step: Option<Step>, haunting: Haunting) {
        let Some(step) = step else { return };
        self.bad_link = None;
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

    /// A link that cannot be opened stays in the address, and the scenario on the page stays too.
    fn navigate(&mut self) {
        match self.address.read().unwrap_or_else(|| Ok(first_scenario())) {
            Ok(scenario) => {
                self.bad_link = None;
                self.document.apply(&Edit::new(move |_| scenario.clone()), 0);
            }
            Err(problem) => self.bad_link = Some(problem),
        }
        self.follow(Haunting::Clear);
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::OpenGallery(name) => {
                self.apply(&Edit::new(move |old| gallery::open(&name).unwrap_or_else(|| old.clone())), Haunting::Clear);
            }
            Command::Undo | Command::Redo => {
                let step = if command == Command::Undo { self.document.undo() } else { self.document.redo() };
                self.changed_by(step, Haunting::Replace);
            }
            Command::Pause(paused) => self.lab.borrow_mut().set_paused(paused),
            Command::Step => self.lab.borrow_mut().step(),
            Command::Restart => self.lab.borrow_mut().restart(),
            Command::Optimise(goal) => self.lab.borrow_mut().begin_search(goal),
            Command::CancelSearch => self.lab.borrow_mut().end_search(),
        }
    }

    /// What stops the scenario from running, in whole or in part.
    fn obstacle(&self) -> Option<Problem> {
        self.problem.clone().or_else(|| self.lab.borrow().schedule.as_ref()?.refusal.clone())
    }

    fn state(&self) -> &'static str {
        let lab = self.lab.borrow();
        if self.bad_link.is_some() || !self.invalid.is_empty() || lab.failure.is_some() || self.obstacle().is_some() {
            "error"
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

    fn banner(&self, link: &html::Scope<Self>) -> Option<Html> {
        let lab = self.lab.borrow();
        if let Some(progress) = lab.search_progress().filter(|_| lab.failure.is_none()) {
            let cancel = self.on_command.reform(|_| Command::CancelSearch);
            let words = format!("Searching: {:.0}%", progress * 100.0);
            return Some(
                html! { <div class="banner"><p role="status">{ words }</p><button onclick={cancel}>{ "Cancel" }</button></div> },
            );
        }
        let bad_link = self.bad_link.as_ref().map(|problem| {
            format!("The link in the address did not open. {problem} What you see below is another scenario.")
        });
        let (class, text) = match (&lab.failure, bad_link, &lab.notice) {
            (Some(failure), ..) => ("error", failure.clone()),
            (_, Some(bad_link), _) => ("error", bad_link),
            (.., notice) => ("notice", notice.clone()?),
        };
        let dismiss = lab
            .failure
            .is_none()
            .then(|| icons::button(icons::CLOSE, "Dismiss", true, link.callback(|_| Message::Dismiss)));
        Some(html! { <div class={classes!("banner", class)} role="alert"><p>{ text }</p>{ dismiss }</div> })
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
            document: Document::new(scenario),
            gestures: Gestures::new(),
            address,
            lab: Rc::new(RefCell::new(Lab::new(link.callback(Message::Worker)))),
            drawn: Drawn::default(),
            selection: Selection::default(),
            problem: None,
            bad_link,
            invalid: BTreeSet::new(),
            answers: Rc::default(),
            tick: 0,
            ticked_at: browser::now(),
            refresh: None,
            on_edit: link.callback(Message::Edit),
            on_command: link.callback(Message::Command),
            on_select: link.callback(Message::Select),
            on_invalid: link.callback(Message::Invalid),
            _clock: Interval::new(TICK, move || tick.emit(())),
            _listeners: listeners(link),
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

    fn view(&self, context: &Context<Self>) -> Html {
        let live = Live { lab: self.lab.clone(), tick: self.tick, current: self.problem.is_none() };
        let (scenario, on_edit, on_select) = (self.document.present.clone(), &self.on_edit, &self.on_select);
        let form = Form {
            scenario: scenario.clone(),
            problem: self.obstacle(),
            swept: sweep::Axis::BOTH
                .iter()
                .filter_map(|axis| axis.target(scenario.root()))
                .flat_map(|target| target.places)
                .collect(),
            on_edit: on_edit.clone(),
            on_invalid: self.on_invalid.clone(),
        };
        let (drawn, selection) = (&self.drawn, &self.selection);
        let solved = live.current && self.lab.borrow().schedule.as_ref().is_some_and(|run| run.has_every_solution());
        html! {
            <>
                <Toolbar {scenario} live={live.clone()} reach={self.document.reach()} {on_edit} on_command={&self.on_command} />
                <main data-state={self.state()} data-solved={solved.to_string()}>
                    { self.banner(context.link()) }
                    <div class="workspace">
                        <Sidebar form={form.clone()} drawn={drawn.clone()} on_command={&self.on_command} />
                        <Editor form={form.clone()} live={live.clone()} drawn={drawn.clone()} selection={selection.clone()} {on_select} />
                        <div class="side">
                            <ResultsCard live={live.clone()} {on_edit} />
                            <Inspector {form} live={live.clone()} drawn={drawn.clone()} selection={selection.clone()} {on_select} />
                        </div>
                        <div class="charts">
                            <Chart slot={&table::LEFT} live={live.clone()} {on_edit} />
                            <Chart slot={&table::RIGHT} {live} {on_edit} />
                        </div>
                    </div>
                </main>
            </>
        }
    }
}
