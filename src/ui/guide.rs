//! The card that leads through a lesson, or scores a challenge.

use yew::prelude::*;

use super::app::{Command, Window};
use super::browser;
use super::controls::Form;
use super::dialogs::library::Shelf;
use super::lab::Live;
use super::toolbar::CopyLink;
use crate::scenario::{Scenario, table};
use crate::study::{challenge, lesson};

pub struct Prediction {
    /// `None` if it was skipped.
    pub choice: Option<usize>,
    /// The scenario as it was then.
    pub about: Scenario,
}

fn experiment(scenario: &Scenario) -> Scenario {
    scenario.with(table::VIEW.key, None)
}

impl Prediction {
    /// Whether it was made at the step that a scenario is at.
    pub fn is_for(&self, scenario: &Scenario) -> bool {
        let [then, now] =
            [&self.about, scenario].map(|scenario| scenario.step().map(|(number, step)| (number, step.given)));
        then == now
    }
}

pub fn lesson(form: &Form, live: &Live, prediction: Option<&Prediction>) -> Option<Html> {
    let (scenario, (number, step)) = (&form.scenario, form.scenario.step()?);
    let (count, choices) = (scenario.get(&table::STEPS).items().len(), lesson::choices(scenario, step));
    let command = |command: Command| form.on_command.reform(move |_: MouseEvent| command.clone());
    let run = live.schedule().filter(|run| live.current && run.is_done());
    let is_changed = prediction.is_some_and(|prediction| experiment(&prediction.about) != experiment(scenario));
    let outcome = run.as_ref().and_then(|run| lesson::outcome(&run.study, &run.results, step));
    let guess = prediction.and_then(|prediction| prediction.choice);
    let choice = |(i, words): (usize, &String)| {
        // Not `disabled`, which would drop the keyboard's focus.
        let onclick = prediction.is_none().then(|| command(Command::Predict(Some(i))));
        let is_right = outcome == Some(i);
        html! {
            <button class={classes!(is_right.then_some("right"))} aria-pressed={(guess == Some(i)).to_string()} aria-disabled={prediction.is_some().to_string()} {onclick}>
                { is_right.then_some("✓ ") }{ words }
            </button>
        }
    };
    let answer = run.as_ref().map(|run| {
        let piece = |(text, figure): (String, Option<String>)| html! { <>{ text }<strong>{ figure.unwrap_or_else(|| "?".into()) }</strong></> };
        let verdict = guess.filter(|_| !is_changed).zip(outcome).map(|(guess, outcome)| if guess == outcome { "As you predicted. " } else { "Not as you predicted. " });
        html! {
            <>
                <p class="answer"><strong>{ verdict }</strong>{ for lesson::answer(&run.study, &run.results, step).into_iter().map(piece) }</p>
                if is_changed {
                    <p class="note">{ "The figures follow your changes; the words may not." }</p>
                }
            </>
        }
    });
    let highlight = scenario.root().at(&form.highlight).map(|node| {
        let path = form.highlight.clone();
        html! { <button class="plain" onclick={move |_| browser::focus(&path)}>{ format!("Try “{}”", node.param.label) }</button> }
    });
    let (label, next) = match prediction {
        None if !choices.is_empty() => ("Skip", Command::Predict(None)),
        _ if number + 1 < count => ("Next", Command::Turn(1)),
        _ => ("More lessons", Command::Show(Some(Window::Library(Shelf::Lessons)))),
    };
    Some(html! {
        <section class="card guide" aria-label="Lesson">
            <header><h2>{ format!("Step {} of {count}", number + 1) }</h2>{ highlight }</header>
            <div aria-live="polite">
                <p class="notes">{ step.get(&table::STEP_TEXT).text() }</p>
                <h3 id="question" hidden={choices.is_empty()}>{ step.get(&table::STEP_QUESTION).text() }</h3>
            </div>
            <div class="buttons choices" role="group" aria-labelledby="question">{ for choices.iter().enumerate().map(choice) }</div>
            <div role="status">{ answer.or(live.current.then(|| html! { <p class="note">{ "The answer comes when the run is over." }</p> })) }</div>
            <footer>
                <button disabled={number == 0} onclick={command(Command::Turn(-1))}>{ "Back" }</button>
                <button class={classes!((label != "Skip").then_some("primary"))} onclick={command(next)}>{ label }</button>
            </footer>
        </section>
    })
}

pub fn challenge(form: &Form, live: &Live) -> Option<Html> {
    let goal = challenge::goal(&form.scenario)?;
    let run = live.schedule().filter(|run| live.current && run.is_done() && run.refusal.is_none());
    let score = match run.map(|run| challenge::score(&run.study, &run.results)) {
        None => html! { <p class="note">{ "The score comes when the run is over." }</p> },
        Some(Err(why)) => html! { <p class="warning">{ "Not scored. " }{ why }</p> },
        Some(Ok(score)) => {
            let (class, verdict) = if score.is_met() { ("good", "Met") } else { ("partial", "Not yet") };
            html! { <p><span class="value">{ format!("{} points ", score.points) }</span><span class={classes!("tag", class)}>{ verdict }</span><br />{ score.words }</p> }
        }
    };
    Some(html! {
        <section class="card guide" aria-label="Challenge">
            <header><h2>{ "Challenge" }</h2><span class="muted">{ format!("rules {}", form.scenario.rules_code()) }</span></header>
            <p>{ goal }{ " That earns 100 points, and less delay earns more." }</p>
            <div role="status">{ score }</div>
            <footer><span class="note">{ "Hand in the link as your answer." }</span><CopyLink scenario={form.scenario.clone()} label="Copy answer" /></footer>
        </section>
    })
}
