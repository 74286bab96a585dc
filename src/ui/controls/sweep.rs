//! The sweep's controls: what to vary, and over which values.

use yew::prelude::*;

use super::sidebar::folded;
use super::{Form, menu};
use crate::scenario::schema::{Fallback, Param, Type};
use crate::scenario::sweep::{self, Sweep, Target};
use crate::scenario::value::Value;
use crate::scenario::{limits, table};
use crate::ui::document::Edit;

const PATH: &str = "sweep.values";

/// Starts a sweep of `path`, or ends the sweep. The first chart turns to show it.
fn vary(path: String) -> Edit {
    Edit::new(move |scenario| {
        let sweep = sweep::target(scenario.root(), &path).ok().map(|target| {
            Value::table([(table::PARAMETER.key, Value::text(&path)), (table::VALUES.key, target.starting_range())])
        });
        let starts = sweep.is_some() && scenario.get(&table::SWEEP).given.is_none();
        let scenario = scenario.with(table::SWEEP.key, sweep).with("view.point", None);
        if starts { scenario.with("view.left", None) } else { scenario }
    })
}

fn range(form: &Form, target: &Target, range: &Value) -> Html {
    let mut number = target.number;
    // An end of the range cannot be unlimited.
    number.max = number.max.min(1e18);
    let end = |key, label| Param::number(key, label, number, "One end of the range. It is included.");
    let field = |param: Param| {
        let value = range.get(param.key).cloned().or(if let Fallback::Default(text) = param.fallback {
            param.parse(text).ok()
        } else {
            None
        });
        let old = range.clone();
        let on_set = form.on_edit.reform(move |value: Option<Value>| {
            let value = value.filter(|value| !matches!(value, Value::Seconds(_))).or(old.get(param.key).cloned());
            Edit::set(PATH, Some(old.with(param.key, value)))
        });
        form.field(&format!("{PATH}.{}", param.key), param, value, None, on_set)
    };
    [end(sweep::FROM, "From"), end(sweep::TO, "To"), table::POINTS, table::SPACING].into_iter().map(field).collect()
}

fn list(form: &Form, target: &Target, values: &Value) -> Html {
    let param = Param {
        ty: Type::Numbers(target.number, limits::SWEEP_POINTS),
        help: "The values to try, separated by semicolons.",
        ..table::VALUES
    };
    form.field(PATH, param, Some(values.clone()), None, form.on_edit.reform(|values| Edit::set(PATH, values)))
}

pub fn section(form: &Form) -> Html {
    let root = form.scenario.root();
    let (swept, mut targets) = (sweep::swept(root), sweep::targets(root));
    targets.extend(swept.clone().filter(|swept| targets.iter().all(|target| target.path != swept.path)));
    let options = [(String::new(), "Nothing".into())]
        .into_iter()
        .chain(targets.into_iter().map(|target| (target.path, target.label)))
        .collect();
    let chosen = swept.as_ref().map_or("", |target| &target.path);
    let values = swept.as_ref().zip(form.scenario.get(&table::SWEEP).get(&table::VALUES).given).map(|(target, values)| {
        let is_range = matches!(values, Value::Table(_));
        let other = match Sweep::read(&form.scenario) {
            Ok(Some(sweep)) if is_range => Value::list(sweep.values.into_iter().map(Value::Number)),
            _ => target.starting_range(),
        };
        html! {
            <>
                <div key={target.path.clone()}>{ if is_range { range(form, target, values) } else { list(form, target, values) } }</div>
                if let Some(problem) = form.problem_at(PATH).filter(|_| is_range) {
                    <p class="error" role="alert">{ problem }</p>
                }
                <button class="plain" onclick={form.on_edit.reform(move |_| Edit::set(PATH, Some(other.clone())))}>
                    { if is_range { "List the values instead" } else { "Use a range instead" } }
                </button>
            </>
        }
    });
    let contents = html! {
        <>
            <p class="note">{ table::SWEEP.help }</p>
            <div class="row"><span>{ table::PARAMETER.label }</span>{ menu("", table::PARAMETER.label, chosen, options, form.on_edit.reform(vary)) }</div>
            { values }
        </>
    };
    folded("Sweep", swept.map_or("none".into(), |target| target.label), form.has_problem_within("sweep."), contents)
}
