//! The command line.

mod input;
mod output;
mod step;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use indicatif::{ProgressBar, ProgressStyle};

use crate::chart::{plots, svg};
use crate::scenario::problem::{Problem, printable};
use crate::scenario::topology::no_such_router;
use crate::scenario::value::Value;
use crate::scenario::{Scenario, gallery, table};
use crate::study::optimise::Goal;
use crate::study::report::{Report, Source};
use crate::study::results::Results;
use crate::study::{Study, claims, native};

/// A laboratory for networks of caches.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Simulate a scenario
    Run(Options),
    /// Predict a scenario's results with the analytical models
    Solve(Options),
    /// Print the link that opens a scenario on the page
    Link {
        #[command(flatten)]
        input: Input,
        /// The page's address, to print a whole link instead of its #… part
        #[arg(long, value_name = "URL")]
        base: Option<String>,
    },
    /// Tell a few requests in words, as the page's Step does
    Step {
        #[command(flatten)]
        input: Input,
        /// How many requests to serve silently first
        #[arg(long, value_name = "N", default_value_t = 0, value_parser = request_count)]
        after: u64,
        /// How many requests to tell
        #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=10_000))]
        count: u64,
        /// The strategy's label [default: the one that the scenario shows]
        #[arg(long, value_name = "LABEL")]
        strategy: Option<String>,
    },
    /// Find LRFU's best γ for each entering degree, and print the scenario with it added
    Optimise {
        #[command(flatten)]
        input: Input,
        /// Find BoW's best boundary instead, for the strategy that the scenario shows
        #[arg(long)]
        boundary: bool,
    },
    /// Run the gallery entries that carry claims, and print each claim beside what was found, as Markdown
    Reproduce {
        /// Only the entries whose names start with this
        #[arg(default_value = "")]
        prefix: String,
    },
    /// Print a scenario as a TOML file
    Show(Input),
    /// List the built-in scenarios
    Gallery,
}

#[derive(Args)]
struct Input {
    /// A TOML file, a link (in quotes), a gallery name, or - for standard input
    scenario: PathBuf,
}

#[derive(Args)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// Print JSON instead of a table
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV instead of a table
    #[arg(long)]
    csv: bool,
    /// Also draw a chart into this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// The chart to draw [default: the scenario's first]
    #[arg(long, requires = "svg", value_parser = PossibleValuesParser::new(table::CHARTS.iter().map(|kind| kind.name)))]
    chart: Option<String>,
    /// Narrow the chart to the requests that reach this router
    #[arg(long, requires = "svg", value_name = "N")]
    router: Option<u32>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

enum Failure {
    BadInput(String),
    Output(String),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::BadInput(problem.to_string())
    }
}

/// Exits with 2 on bad input, and with 1 when the output cannot be written.
pub fn main() -> ExitCode {
    let print = |text: String| match std::io::stdout().lock().write_all(text.as_bytes()) {
        // A reader such as `head` that has seen enough is no failure.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Output(format!("Cannot write the results: {error}.")))
        }
        _ => Ok(()),
    };
    let (message, code) = match execute(Cli::parse().command).and_then(print) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::BadInput(message)) => (message, 2),
        Err(Failure::Output(message)) => (message, 1),
    };
    tell(&format!("error: {message}"));
    ExitCode::from(code)
}

fn tell(message: &str) {
    _ = writeln!(std::io::stderr(), "{}", printable(message));
}

/// Returns what to print.
fn execute(command: Command) -> Result<String, Failure> {
    match command {
        Command::Run(options) => report(&options, Source::Simulation),
        Command::Solve(options) => report(&options, Source::Model),
        Command::Link { input, base } => {
            let scenario = input::open(&input.scenario)?;
            if let Err(problem) = Study::new(&scenario) {
                tell(&format!("warning: the link opens, but will not run yet. {problem}"));
            }
            let base = base.as_deref().and_then(|base| base.split('#').next()).unwrap_or("");
            Ok(format!("{}{}\n", printable(base), scenario.checked_link()?))
        }
        Command::Step { input, after, count, strategy } => {
            Ok(step::tell(&input::open(&input.scenario)?, strategy.as_deref(), after, count)?)
        }
        Command::Optimise { input, boundary } => {
            let goal = if boundary { Goal::Boundary } else { Goal::Gamma };
            let scenario = input::open(&input.scenario)?;
            let bar = ProgressBar::new(100).with_style(bar_style());
            let outcome = native::optimise(goal.search(&Study::new(&scenario)?)?, native::cores(), |share| {
                bar.set_position((share * 100.0) as u64)
            });
            bar.finish_and_clear();
            let outcome = outcome?;
            tell(&outcome.summary);
            Ok((outcome.change)(&scenario).to_toml())
        }
        Command::Reproduce { prefix } => {
            Ok(claims::gallery_table(&prefix, |study| simulate(study, None, native::cores()))?)
        }
        Command::Show(input) => Ok(input::open(&input.scenario)?.to_toml()),
        Command::Gallery => {
            let width = gallery::names().map(str::len).max().unwrap_or(0);
            let entries = gallery::names().zip(gallery::all());
            Ok(entries
                .map(|(name, scenario)| format!("{name:width$}  {}\n", scenario.get(&table::NAME).text()))
                .collect())
        }
    }
}

/// The scenario, with its view as the flags ask.
fn with_view(mut scenario: Scenario, options: &Options) -> Scenario {
    if let Some(chart) = &options.chart {
        scenario = scenario.with("view.left", Some(Value::kind(chart)));
    }
    if let Some(router) = options.router {
        scenario = scenario.with("view.router", Some(router.into()));
    }
    scenario
}

fn report(options: &Options, source: Source) -> Result<String, Failure> {
    let study = Study::new(&with_view(input::open(&options.input.scenario)?, options))?;
    if source == Source::Simulation {
        study.check_simulation()?;
    }
    let (slot, shown) = (study.scenario.get(&table::VIEW).get(&table::LEFT), study.shown());
    if let Some((kind, Err(need))) =
        slot.kind().filter(|_| options.chart.is_some()).map(|kind| (kind, plots::support(kind, &study)))
    {
        return Err(Failure::BadInput(format!("The chart {} needs {need}, which this scenario lacks.", kind.name)));
    }
    if let Some(router) = options.router.filter(|_| shown.router.is_none()) {
        return Err(Failure::BadInput(no_such_router(router, study.points[shown.case.point].topology.routers)));
    }
    // Better to learn of a mistyped folder now than after a long run.
    if let Some(folder) =
        options.svg.as_deref().and_then(|path| path.parent()).filter(|folder| *folder != "" && !folder.is_dir())
    {
        return Err(Failure::BadInput(format!("Cannot write the chart: there is no folder {}.", folder.display())));
    }

    let threads = options.threads.map_or_else(native::cores, usize::from);
    let mut results = if source == Source::Simulation { simulate(&study, None, threads) } else { Results::new(&study) };
    if source == Source::Model || options.svg.is_some() {
        native::solve(&study, threads, &mut results);
    }
    if let Some(path) = &options.svg {
        let narrowed =
            shown.router.filter(|_| source == Source::Simulation).map(|router| simulate(&study, Some(router), threads));
        let figure =
            plots::Source { study: &study, results: &results, narrowed: narrowed.as_ref(), shown }.figure(slot);
        std::fs::write(path, svg::render(&figure))
            .map_err(|error| Failure::Output(format!("Cannot write {}: {error}.", path.display())))?;
    }

    let report = Report::new(&study, &results, source);
    output::warnings(&study, &report).iter().for_each(|warning| tell(&format!("warning: {warning}")));
    Ok(match options {
        Options { json: true, .. } => report.to_json() + "\n",
        Options { csv: true, .. } => output::csv(&report),
        _ => output::table(&study, &report),
    })
}

fn request_count(text: &str) -> Result<u64, String> {
    Ok(table::WARMUP.parse(text)?.as_number().ok_or("Give a count of requests, not a time.")? as u64)
}

fn bar_style() -> ProgressStyle {
    ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar())
}

/// Shows a progress bar on a terminal once the run has proved to be a long one.
fn simulate(study: &Study, focus: Option<u32>, threads: usize) -> Results {
    let bar = ProgressBar::hidden().with_style(bar_style());
    bar.set_length(study.work() as u64);
    let (mut results, reveal) = (Results::new(study), std::sync::Once::new());
    native::simulate(study, focus, threads, &mut results, |requests| {
        if bar.elapsed().as_millis() > 400 {
            reveal.call_once(|| bar.set_draw_target(indicatif::ProgressDrawTarget::stderr()));
        }
        bar.inc(requests);
    });
    bar.finish_and_clear();
    results
}
