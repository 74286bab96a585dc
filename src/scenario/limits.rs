//! The largest inputs that are accepted. Anything past them is refused before it is built.

pub const ROUTERS: u32 = 200_000;
pub const LINKS: usize = 1_000_000;
pub const SIMULATED_OBJECTS: u64 = 10_000_000;
pub const SOLVED_OBJECTS: u64 = 1_000_000_000;
pub const STRATEGIES: usize = 16;
pub const SWEEP_POINTS: usize = 200;
pub const REPLICAS: u32 = 10_000;
/// In the warm-up, and again in the measurement.
pub const REQUESTS: u64 = 1_000_000_000_000;
/// Of a scenario file, or of a link once unpacked.
pub const SCENARIO_BYTES: usize = 8_000_000;
/// Estimated, over all workers.
pub const MEMORY_BYTES: f64 = 2e9;
pub const EVENTS: usize = 32;
pub const CHUNKS: u32 = 100_000;
pub const FILMS: u32 = 100_000;
/// Chunks on their way at once in one run. A run that reaches it is overloaded, and stops.
pub const OUTSTANDING_CHUNKS: u64 = 200_000;
pub const CLASSES: usize = 32;
