//! Each stated limit, just inside and just past it. The caps on memory and processor time are there to stop a runaway,
//! not to measure speed.
#![cfg(all(feature = "cli", target_os = "linux"))]

use std::process::Command;

const BASE: [(&str, &str); 5] = [
    ("topology", "{ kind = 'line', routers = 1 }"),
    ("workload", "{ kind = 'zipf', objects = 100, alpha = 0.8 }"),
    ("cache", "{ size = 2 }"),
    ("strategy", "[{ eviction = 'lru' }]"),
    ("run", "{ warmup = 0, measure = 20 }"),
];

fn scenario(changes: &[(&str, &str)]) -> String {
    let kept = BASE.iter().filter(|(key, _)| changes.iter().all(|(changed, _)| changed != key));
    kept.chain(changes).map(|(key, value)| format!("{key} = {value}\n")).collect()
}

/// `file` makes the input for a size. What is past the limit must be refused within far tighter caps.
fn check(command: &str, limit: u64, named: &str, file: impl Fn(u64) -> String) {
    for (size, caps, status) in [(limit, "ulimit -v 3000000 -t 120", 0), (limit + 1, "ulimit -v 600000 -t 10", 2)] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("file"), file(size)).unwrap();
        let script = format!("{caps} && exec \"$0\" {command} file --threads 1");
        let output = Command::new("bash")
            .args(["-c", &script, env!("CARGO_BIN_EXE_cachescape")])
            .current_dir(&folder)
            .output()
            .unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{size}: {complaint}");
        assert!(status == 0 || complaint.contains(named), "{complaint}");
    }
}

#[test]
fn routers_and_links() {
    check("run", 200_000, "limit of 200,000", |n| {
        scenario(&[("topology", &format!("{{ kind = 'line', routers = {n} }}"))])
    });
    let graph = |links: u64| {
        format!("{{ kind = 'erdos-renyi', routers = 20000, degree = {}, origins = [0] }}", links as f64 / 1e4)
    };
    check("run", 1_000_000, "limit of 1,000,000 links", |links| scenario(&[("topology", &graph(links))]));
}

#[test]
fn objects() {
    let catalog =
        |objects: u64| scenario(&[("workload", &format!("{{ kind = 'zipf', objects = {objects}, alpha = 0.8 }}"))]);
    check("run", 10_000_000, "limit of 10,000,000", catalog);
    check("solve", 1_000_000_000, "limit of 1,000,000,000", catalog);
}

#[test]
fn strategies_and_sweep_points() {
    check("run", 16, "limit of 16", |n| {
        scenario(&[("strategy", &format!("[{}]", "{ eviction = 'lru' },".repeat(n as usize)))])
    });
    let sweep =
        |points: u64| format!("{{ parameter = 'workload.alpha', values = {{ from = 0, to = 2, points = {points} }} }}");
    check("run", 200, "limit of 200", |points| scenario(&[("sweep", &sweep(points))]));
}

#[test]
fn files() {
    let padded = |text: String, bytes: u64| text.clone() + &"\n".repeat(bytes as usize - text.len());
    check("run", 8_000_000, "limit of 8 MB", |bytes| padded(scenario(&[]), bytes));
    check("solve", 64_000_000, "limit of 64 MB", |bytes| padded("graph [ node [ id 0 ] ]".into(), bytes));
}

#[test]
fn a_link_unpacked() {
    let link = |bytes: u64| {
        let text = scenario(&[]);
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(
            (text.clone() + &" ".repeat(bytes as usize - text.len())).as_bytes(),
            1,
        );
        format!("#1.{}", base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, packed))
    };
    check("run", 8_000_000, "limit of 8 MB", link);
}

/// A placement fills every slot before the first request, so it really takes the memory that is estimated.
#[test]
fn memory() {
    check("run", 49, "limit of 2 GB", |routers| {
        let line = format!("{{ kind = 'line', routers = {routers} }}");
        let catalog = "{ kind = 'zipf', objects = 1000000, alpha = 0.8 }";
        scenario(&[
            ("topology", &line),
            ("workload", catalog),
            ("cache", "{ size = 1000000 }"),
            ("strategy", "[{ placement = 'urp' }]"),
        ])
    });
}
