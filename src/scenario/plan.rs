//! A scenario at one sweep point, as typed values that agree with one another.
//! It holds all that affects the figures, and nothing else.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::demand::{Catalogs, Pattern, Workload};
use super::events::{self, Event};
use super::node::Node;
use super::policies::{Admission, Eviction, Placement, Routing, Setting, Sizing, Word};
use super::problem::Problem;
use super::schema::Param;
use super::topology::{Drawing, Topology};
use super::units::Dimension;
use super::value::Value;
use super::{Scenario, limits, numerals, table};
use crate::maths::order::Arrange;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub seed: u64,
    pub topology: Topology,
    pub workload: Workload,
    /// Under uniform sizing.
    pub sizes: PerRouter<u32>,
    /// The objects to share among the routers that have no size of their own.
    pub budget: u64,
    pub strategies: Vec<Strategy>,
    /// `None` for the instant engine.
    pub packets: Option<Packets>,
    /// What one object puts on a link, headers included.
    pub wire_bytes: f64,
    /// In order of time.
    pub events: Vec<Event>,
    /// Requests, over all users.
    pub warmup: u64,
    pub measure: u64,
    pub replicas: u32,
}

/// How the packet engine moves an object.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Packets {
    pub chunks: u32,
    pub window: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strategy {
    /// With a placement, the policies are unused.
    pub placement: Option<Placement>,
    pub sizing: Sizing,
    pub routing: Routing,
    pub policies: PerRouter<Policy>,
    /// LRFU's γ from each entering degree upward.
    pub by_degree: BTreeMap<u32, f64>,
    #[serde(deserialize_with = "Setting::receive")]
    pub model: Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Policy {
    pub eviction: Eviction,
    pub admission: Admission,
}

/// A setting that most routers share and some have for themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PerRouter<T> {
    pub usual: T,
    pub own: BTreeMap<u32, T>,
}

impl<T: Copy> PerRouter<T> {
    pub fn at(&self, router: u32) -> T {
        *self.own.get(&router).unwrap_or(&self.usual)
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.own.values().chain([&self.usual])
    }

    pub fn read(
        usual: T,
        list: Node,
        path: &str,
        routers: u32,
        read: impl Fn(Node) -> Option<T>,
    ) -> Result<Self, Problem> {
        let mut own = BTreeMap::new();
        for item in list.items() {
            let router = item.get(&table::ROUTER).whole().unwrap_or(0);
            if own.insert(router, read(item).unwrap_or(usual)).is_some() {
                return Err(Problem::at(path, format!("Router {router} is listed twice. List it once.")));
            }
        }
        // The settings of routers that this network lacks lie idle, so that it can shrink and grow again.
        own.split_off(&routers);
        Ok(Self { usual, own })
    }
}

impl Strategy {
    pub fn reads_the_future(&self) -> bool {
        self.policies.all().any(|policy| policy.eviction == Eviction::Belady {})
    }
}

impl Plan {
    /// `drawing` saves reading a drawn network again for each point of a sweep.
    pub fn read(scenario: &Scenario, drawing: Option<&Arc<Drawing>>) -> Result<Self, Problem> {
        let topology = Topology::read(scenario, drawing)?;
        check_ends(&topology)?;
        let routers = topology.routers;
        let workload = Workload::read(scenario.get(&table::WORKLOAD), &topology, scenario.trace())?;
        let cache = scenario.get(&table::CACHE);
        let size = |node: Node| node.get(&table::SIZE).whole();
        let sizes =
            PerRouter::read(size(cache).unwrap_or(0), cache.get(&table::OWN_SIZES), "cache.routers", routers, size)?;
        let strategies = scenario.get(&table::STRATEGIES).items().enumerate();
        let run = scenario.get(&table::RUN);
        let [warmup, measure] = length(run, &workload)?;
        let plan = Self {
            seed: scenario.get(&table::SEED).number().unwrap_or(0.0) as u64,
            strategies: strategies
                .map(|(i, node)| read_strategy(node, i, routers, &workload))
                .collect::<Result<_, _>>()?,
            warmup,
            measure,
            replicas: run.get(&table::REPLICAS).whole().unwrap_or(1),
            packets: read_packets(scenario, &workload)?,
            wire_bytes: workload.object_bytes * (1.0 + run.get(&table::OVERHEAD).number().unwrap_or(0.0)),
            events: events::read(scenario, &topology)?,
            topology,
            budget: (cache.get(&table::SIZE).number().unwrap_or(0.0) * f64::from(routers - sizes.own.len() as u32)
                + 1e-6) as u64,
            workload,
            sizes,
        };
        (0..plan.strategies.len()).try_for_each(|strategy| super::fit::check(&plan, strategy))?;
        Ok(plan)
    }

    /// Requests a second, over all users.
    pub fn rate(&self) -> f64 {
        self.workload.rate
    }

    /// What caches hold one of: a chunk in the packet engine, or else a whole object.
    pub fn chunks(&self) -> u32 {
        self.packets.map_or(1, |packets| packets.chunks)
    }

    pub fn policies(&self) -> impl Iterator<Item = &Policy> {
        self.strategies
            .iter()
            .filter(|strategy| strategy.placement.is_none())
            .flat_map(|strategy| strategy.policies.all())
    }

    /// Whether a run measures how long objects stay, which costs it a little.
    pub fn times_evictions(&self) -> bool {
        self.topology.routers == 1 && self.workload.shot_noise().is_some()
    }

    /// Whether any link can be loaded at all.
    pub fn has_bandwidth(&self) -> bool {
        self.topology.has_bandwidth() || self.events.iter().any(|event| event.bandwidth.is_finite())
    }

    /// When something changes during the run, with a word for what. At most `most` of each kind.
    pub fn upheavals(&self, most: usize) -> Vec<(f64, String)> {
        let end = self.requests() as f64 / self.rate();
        let links = self.events.iter().map(|event| (event.at, Dimension::Bandwidth.brief(event.bandwidth)));
        let mut all: Vec<_> = links.chain(self.workload.upheavals(most)).filter(|(time, _)| *time < end).collect();
        all.arrange(|a, b| a.0.total_cmp(&b.0));
        all
    }

    pub fn requests(&self) -> u64 {
        self.warmup + self.measure
    }

    pub fn catalog_count(&self) -> u32 {
        if self.workload.catalogs == Catalogs::PerOrigin { self.topology.origins.count() } else { 1 }
    }

    /// Over all catalogs.
    pub fn objects(&self) -> u64 {
        u64::from(self.workload.objects) * u64::from(self.catalog_count())
    }

    /// Refuses more objects than `limit`, which holds for what is being `done`.
    pub fn check_objects(&self, limit: u64, done: &str) -> Result<(), Problem> {
        if self.objects() <= limit {
            return Ok(());
        }
        let [objects, limit] = [self.objects(), limit].map(numerals::grouped);
        let over = if self.catalog_count() > 1 { " over all catalogs" } else { "" };
        let message =
            format!("{objects} objects{over} is past the limit of {limit} that can be {done}. Use fewer objects.");
        Err(Problem::at("workload.objects", message))
    }
}

fn check_ends(topology: &Topology) -> Result<(), Problem> {
    if topology.routers == 0 {
        Err(Problem::at("topology.routers", "The network has no routers. Add one, with users and an origin."))
    } else if topology.users.count() == 0 {
        Err(Problem::at("topology.users", "No router has users, so nothing is requested. Attach users to a router."))
    } else if topology.origins.count() == 0 {
        let problem =
            Problem::at("topology.origins", "The users cannot reach an origin: there is none. Attach one to a router.");
        Err(problem.marking(topology.users.to_vec()))
    } else {
        Ok(())
    }
}

fn read_packets(scenario: &Scenario, workload: &Workload) -> Result<Option<Packets>, Problem> {
    let run = scenario.get(&table::RUN);
    if run.get(&table::ENGINE).word() != Some("packet") {
        return Ok(None);
    }
    let chunks = scenario
        .get(&table::WORKLOAD)
        .get(&table::CHUNK_SIZE)
        .number()
        .map_or(1.0, |size| (workload.object_bytes / size).ceil());
    if chunks > limits::CHUNKS.into() {
        let message = format!(
            "That is past the limit of {} an object. Use larger chunks.",
            numerals::counted(limits::CHUNKS, "chunk")
        );
        return Err(Problem::at("workload.chunk_size", message));
    }
    let chunks = chunks as u32;
    Ok(Some(Packets { chunks, window: run.get(&table::WINDOW).whole().unwrap_or(1).min(chunks) }))
}

fn read_strategy(node: Node, index: usize, routers: u32, workload: &Workload) -> Result<Strategy, Problem> {
    let path = format!("strategy.{index}");
    let (placement, eviction) =
        (Placement::read(node.get(&table::PLACEMENT)), Eviction::read(node.get(&table::EVICTION)));
    let dynamic =
        [&table::EVICTION, &table::ADMISSION, &table::OWN_POLICIES].iter().any(|param| node.get(param).given.is_some());
    let refuse = |message: &str| Err(Problem::at(&format!("{path}.placement"), message));
    match (placement, &workload.pattern) {
        (None, _) if eviction.is_none() => {
            return refuse("A strategy needs an “eviction” policy or a “placement”. Give it one.");
        }
        (Some(_), _) if dynamic => {
            return refuse(
                "A strategy cannot both place objects in advance and cache what passes. Remove one or the other.",
            );
        }
        (Some(_), Pattern::ShotNoise(_) | Pattern::Video(_)) => {
            return refuse(
                "A placement needs a fixed Zipf ranking, which this demand lacks. Cache what passes instead.",
            );
        }
        _ => {}
    }
    let admission = Admission::read(node.get(&table::ADMISSION)).unwrap_or(Admission::Lce {});
    let usual = Policy { eviction: eviction.unwrap_or(Eviction::Fifo {}), admission };
    let policies =
        PerRouter::read(usual, node.get(&table::OWN_POLICIES), &format!("{path}.routers"), routers, |own| {
            Some(Policy {
                eviction: Eviction::read(own.get(&table::OWN_EVICTION)).unwrap_or(usual.eviction),
                admission: Admission::read(own.get(&table::OWN_ADMISSION)).unwrap_or(usual.admission),
            })
        })?;
    let mut by_degree = BTreeMap::new();
    for entry in node.get(&table::BY_DEGREE).items() {
        let degree = entry.get(&table::DEGREE).whole().unwrap_or(1);
        if by_degree.insert(degree, entry.get(&table::DEGREE_DECAY).number().unwrap_or(0.0)).is_some() {
            return Err(Problem::at(
                &format!("{path}.by_degree"),
                format!("Entering degree {degree} is listed twice. List it once."),
            ));
        }
    }
    Ok(Strategy {
        placement,
        sizing: Sizing::read(node.get(&table::SIZING)).unwrap_or(Sizing::Uniform {}),
        routing: Routing::read(node.get(&table::ROUTING)).unwrap_or(Routing::ShortestPath {}),
        policies,
        by_degree,
        model: node.get(&table::MODEL).word().unwrap_or(""),
    })
}

/// The requests in the warm-up and in the measurement.
fn length(run: Node, workload: &Workload) -> Result<[u64; 2], Problem> {
    let requests = |param| requests(run, param, workload.rate);
    let Some(length) = workload.trace().map(|trace| u64::from(trace.len())) else {
        return Ok([requests(&table::WARMUP)?, requests(&table::MEASURE)?]);
    };
    let (warmup, given) = (requests(&table::TRACE_WARMUP)?, run.get(&table::MEASURE).given.is_some());
    let measure = if given { requests(&table::MEASURE)? } else { length.saturating_sub(warmup).max(1) };
    if warmup + measure <= length {
        return Ok([warmup, measure]);
    }
    let path = if warmup < length { "run.measure" } else { "run.warmup" };
    Err(Problem::at(
        path,
        format!("The trace has only {}. Shorten this, or leave it out.", numerals::counted(length, "request")),
    ))
}

/// A span of time stands for the requests expected in it.
fn requests(run: Node, param: &'static Param, rate: f64) -> Result<u64, Problem> {
    let node = run.get(param);
    let Some(Value::Seconds(seconds)) = node.value() else { return Ok(node.number().unwrap_or(0.0) as u64) };
    let count = (seconds * rate).round();
    let problem = |advice: &str| {
        let message = format!("{} at {} requests a second {advice}", node.text(), numerals::compact(rate));
        Err(Problem::at(&format!("run.{}", param.key), message))
    };
    if count > limits::REQUESTS as f64 {
        problem(&format!("is past the limit of {} requests. Shorten it.", numerals::grouped(limits::REQUESTS)))
    } else if param.as_number().is_some_and(|number| count < number.min) {
        problem("holds no request. Lengthen it.")
    } else {
        Ok(count as u64)
    }
}
