//! Sweeps: which settings can vary, and the values that a sweep gives them.

use super::node::{Node, join};
use super::number::Number;
use super::problem::{Problem, quoted, suggest};
use super::schema::Type;
use super::value::Value;
use super::{Scenario, limits, numerals, table};

pub const FROM: &str = "from";
pub const TO: &str = "to";

/// A numeric setting that a sweep can vary.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    /// As `sweep.parameter` names it.
    pub path: String,
    pub label: String,
    pub number: Number,
    /// The places it sets: `strategy.admission.p` stands for `p` in every strategy that has one.
    pub places: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub target: Target,
    pub values: Vec<f64>,
}

pub fn targets(scenario: Node) -> Vec<Target> {
    let mut found = Vec::new();
    let fixed = [table::VERSION.key, table::SWEEP.key, table::CLAIMS.key, table::VIEW.key];
    for field in scenario.fields().filter(|field| !fixed.contains(&field.param.key)) {
        collect(field, field.param.key, field.param.key, "", &mut found);
    }
    found
}

fn collect(node: Node, path: &str, place: &str, within: &str, found: &mut Vec<Target>) {
    match node.param.ty {
        // A router's number names it, and is not a quantity.
        Type::Number(number) if number == table::ROUTER_NUMBER => {}
        Type::Number(number) => match found.iter_mut().find(|target| target.path == path) {
            Some(target) => target.places.push(place.into()),
            None => {
                let label = node.param.label;
                let label =
                    if within.is_empty() { label.into() } else { format!("{within}: {}", label.to_lowercase()) };
                found.push(Target { path: path.into(), label, number, places: vec![place.into()] });
            }
        },
        // The long lists are those with an entry for each router or link.
        Type::List { most, .. } if most <= limits::EVENTS => {
            node.items().enumerate().for_each(|(i, item)| {
                collect(item, path, &join(place, i), if path == table::EVENTS.key { "Event" } else { "" }, found)
            });
        }
        _ => {
            let nested = path.contains('.') && matches!(node.param.ty, Type::Group(_));
            for field in node.fields() {
                let key = field.param.key;
                collect(
                    field,
                    &join(path, key),
                    &join(place, key),
                    if nested { node.param.label } else { within },
                    found,
                );
            }
        }
    }
}

/// Finds a setting by its path. `strategy.1.admission.p` picks out one strategy's.
pub fn target(scenario: Node, path: &str) -> Result<Target, String> {
    let targets = targets(scenario);
    if let Some(target) = targets.iter().find(|target| target.path == path) {
        return Ok(target.clone());
    }
    match targets.iter().find(|target| target.places.iter().any(|place| place == path)) {
        Some(target) => Ok(Target { path: path.into(), places: vec![path.into()], ..target.clone() }),
        None => {
            let paths = targets.iter().map(|target| target.path.as_str());
            let same_key = paths.clone().find(|known| known.rsplit('.').next() == Some(path));
            let advice = suggest(same_key.unwrap_or(path), paths);
            Err(format!("{} is not a numeric setting of this scenario. {advice}", quoted(path)))
        }
    }
}

/// The setting that the scenario sweeps, if any.
pub fn swept(scenario: Node) -> Option<Target> {
    let parameter = scenario.get(&table::SWEEP).get(&table::PARAMETER).given?;
    target(scenario, parameter.as_text()?).ok()
}

impl Target {
    /// A range over the slider's span, as a first sweep of this setting.
    pub fn starting_range(&self) -> Value {
        let (low, high) = self.number.slider;
        Value::table([
            (FROM, Value::Number(low)),
            (TO, Value::Number(high)),
            (table::POINTS.key, 11.into()),
            (table::SPACING.key, Value::text(if self.number.log { "log" } else { "linear" })),
        ])
    }
}

impl Sweep {
    pub fn read(scenario: &Scenario) -> Result<Option<Self>, Problem> {
        let Some(target) = swept(scenario.root()) else { return Ok(None) };
        let listed = match scenario.get(&table::SWEEP).get(&table::VALUES).given {
            Some(range @ Value::Table(_)) => expand(range, &target.number)?,
            given => given.map_or(&[][..], Value::items).iter().filter_map(Value::as_number).collect(),
        };
        let mut values = Vec::new();
        for value in listed {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        Ok(Some(Self { target, values }))
    }

    pub fn apply(&self, scenario: &Scenario, value: f64) -> Scenario {
        let set = |scenario: Scenario, place: &String| scenario.with(place, Some(Value::Number(value)));
        self.target.places.iter().fold(scenario.clone(), set)
    }

    /// `Cache per router = 100`.
    pub fn describe(&self, value: f64) -> String {
        format!("{} = {}", self.target.label, self.target.number.show(value))
    }
}

fn expand(range: &Value, number: &Number) -> Result<Vec<f64>, Problem> {
    let [from, to, points] =
        [FROM, TO, table::POINTS.key].map(|key| range.get(key).and_then(Value::as_number).unwrap_or(0.0));
    let log = range.get(table::SPACING.key).and_then(Value::as_text) == Some("log");
    if log && from.min(to) <= 0.0 {
        return Err(Problem::at(
            "sweep.values",
            "A logarithmic range cannot reach 0. Raise that end, or space it linearly.",
        ));
    }
    let at = |i: u32| {
        let share = f64::from(i) / (points - 1.0);
        let between = |from: f64, to: f64| from + (to - from) * share;
        let value = match (i, log) {
            (0, _) => from,
            _ if share == 1.0 => to,
            (_, true) => numerals::round(libm::exp(between(libm::log(from), libm::log(to))), 4),
            (_, false) => numerals::round(between(from, to), 10),
        };
        if number.is_whole() { value.round() } else { value }.clamp(from.min(to), from.max(to))
    };
    Ok((0..points as u32).map(at).collect())
}
