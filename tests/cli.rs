//! The command line, as a script would use it.
#![cfg(feature = "cli")]

use std::process::{Command, Output};

use serde_json::Value;

const SCENARIO: &str = r#"
topology = { kind = "line", routers = 3 }
workload = { kind = "zipf", objects = 500, alpha = 0.8 }
cache = { size = 20 }
strategy = [{ label = "=1+1", eviction = "lru" }, { label = "<script>&", eviction = "fifo" }]
run = { warmup = 1000, measure = 5000 }
"#;

/// Runs in a folder that holds `scenario` as `s.toml`.
fn attempt(scenario: &str, arguments: &[&str]) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.toml"), scenario).unwrap();
    (Command::new(env!("CARGO_BIN_EXE_cachescape")).args(arguments).current_dir(&folder).output().unwrap(), folder)
}

fn output(scenario: &str, arguments: &[&str]) -> String {
    let (output, _) = attempt(scenario, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(scenario: &str, command: &str, name: &str) -> Value {
    serde_json::from_str(&output(scenario, &[command, name, "--json"])).unwrap()
}

#[test]
fn a_file_its_link_and_its_shown_form_give_the_same_figures() {
    let expected = json(SCENARIO, "run", "s.toml");
    let link = output(SCENARIO, &["link", "s.toml", "--base", "https://example.org/lab/#old"]);
    assert!(link.starts_with("https://example.org/lab/#1."));
    assert_eq!(json("", "run", link.trim()), expected);
    assert_eq!(json(&link, "run", "s.toml"), expected);
    assert_eq!(json(&output("", &["show", link.trim()]), "run", "s.toml"), expected);
}

#[test]
fn json_has_the_promised_keys() {
    let report = json(SCENARIO, "run", "s.toml");
    assert_eq!(
        (&report["version"], &report["network"]["routers"], &report["network"]["links"]),
        (&1.into(), &3.into(), &2.into())
    );
    assert_eq!(report["network"]["mean_distance"], 4.0 / 3.0);
    let solved = json("", "solve", "one-cache");
    for row in [&report["results"][0], &solved["results"][0]] {
        assert!(row["strategy"].is_string() && row["sweep"].is_null());
        for key in ["hit_ratio", "mean_hops", "mean_delay", "delay_sd", "origin_load", "max_link_load"] {
            assert!(row[key].is_number(), "{key}");
        }
    }
}

#[test]
fn labels_stay_text_in_csv_and_svg() {
    let (output, folder) =
        attempt(SCENARIO, &["run", "s.toml", "--csv", "--svg", "c.svg", "--chart", "hit-rank", "--router", "1"]);
    assert!(String::from_utf8(output.stdout).unwrap().contains("\n'=1+1,"));
    let svg = std::fs::read_to_string(folder.path().join("c.svg")).unwrap();
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains("<script") && svg.contains("at router 1"));
}

#[test]
fn bad_input_exits_with_two_and_names_the_cause() {
    for (scenario, arguments, cause) in [
        (SCENARIO.replace("size", "sise"), &["run", "s.toml"][..], "s.toml: line 4: cache: Unknown key “sise”"),
        (SCENARIO.replace("= 500,", "= 2e7,"), &["run", "s.toml"], "past the limit of 10,000,000"),
        (SCENARIO.into(), &["run", "s.toml", "--svg", "c.svg", "--chart", "hit-sweep"], "needs a sweep"),
        (SCENARIO.into(), &["run", "s.toml", "--svg", "nowhere/c.svg"], "no folder nowhere"),
        (String::new(), &["solve", "s.toml"], "is empty"),
        (String::new(), &["run", "missing.toml"], "There is no file missing.toml"),
        (String::new(), &["run", "one-cahce"], "Did you mean “one-cache”?"),
        (String::new(), &["link", "#1.eJxLy"], "cut off"),
    ] {
        let (output, _) = attempt(&scenario, arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(cause),
            "{arguments:?}: {message}"
        );
    }
}
