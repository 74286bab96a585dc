//! Imports run one way.

use std::path::Path;

const LAYERS: [&str; 12] =
    ["maths", "scenario", "network", "workload", "files", "cache", "sim", "model", "study", "chart", "cli", "ui"];

/// Each file's code, less its tests.
fn sources(path: &Path) -> Vec<(String, String)> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.to_string_lossy().ends_with("tests.rs") => Vec::new(),
        Err(_) => vec![(
            path.display().to_string(),
            std::fs::read_to_string(path).unwrap().split("mod tests {").next().unwrap().into(),
        )],
    }
}

#[test]
fn each_module_imports_only_from_those_before_it() {
    for (place, layer) in LAYERS.iter().enumerate() {
        // A model that used the simulator would be no check on it.
        let forbidden = LAYERS[place + 1..].iter().chain(
            LAYERS.iter().filter(|other| [*layer, other] == ["model", "sim"] || [*layer, other] == ["ui", "cli"]),
        );
        for (file, code) in sources(&Path::new("src").join(layer)) {
            for other in forbidden.clone() {
                assert!(!code.contains(&format!("crate::{other}")), "{file} imports {other}");
            }
            assert!(*layer == "ui" || !code.contains("web_sys"), "{file} knows the browser");
        }
    }
}
