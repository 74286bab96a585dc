//! A scenario at one sweep point, as typed values that agree with one another.
//! It holds all that affects the figures, and nothing else.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::node::Node;
use super::policies::{Admission, Eviction};
use super::problem::Problem;
use super::schema::Param;
use super::topology::{Drawing, Topology, no_such_router};
use super::value::Value;
use super::{Scenario, limits, numerals, table};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub seed: u64,
    pub topology: Topology,
    pub workload: Workload,
    pub sizes: PerRouter<u32>,
    pub strategies: Vec<PerRouter<Policy>>,
    /// Requests, over all users.
    pub warmup: u64,
    pub measure: u64,
    pub replicas: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Workload {
    /// In each catalog.
    pub objects: u32,
    pub alpha: f64,
    /// Requests a second from the site at each router.
    pub rates: PerRouter<f64>,
    pub object_bytes: f64,
    pub catalogs: Catalogs,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Catalogs {
    Spread,
    Mirrored,
    PerOrigin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy {
    pub eviction: Eviction,
    pub admission: Admission,
}

/// A setting that most routers share and some have for themselves.
#[derive(Clone, Debug, PartialEq)]
pub struct PerRouter<T> {
    pub usual: T,
    pub own: BTreeMap<u32, T>,
}

impl<T: Copy> PerRouter<T> {
    pub fn at(&self, router: u32) -> T {
        *self.own.get(&router).unwrap_or(&self.usual)
    }

    fn read(usual: T, list: Node, path: &str, routers: u32, read: impl Fn(Node) -> Option<T>) -> Result<Self, Problem> {
        let mut own = BTreeMap::new();
        for item in list.items() {
            let router = item.get(&table::ROUTER).whole().unwrap_or(0);
            if router >= routers {
                return Err(Problem::at(path, format!("{} Remove its own settings.", no_such_router(router, routers))));
            }
            if own.insert(router, read(item).unwrap_or(usual)).is_some() {
                return Err(Problem::at(path, format!("Router {router} is listed twice. List it once.")));
            }
        }
        Ok(Self { usual, own })
    }
}

impl Plan {
    /// `drawing` saves reading a drawn network again for each point of a sweep.
    pub fn read(scenario: &Scenario, drawing: Option<&Arc<Drawing>>) -> Result<Self, Problem> {
        let topology = Topology::read(scenario.get(&table::TOPOLOGY), drawing)?;
        check_ends(&topology)?;
        let routers = topology.routers;
        let workload = read_workload(scenario.get(&table::WORKLOAD), routers)?;
        let cache = scenario.get(&table::CACHE);
        let size = |node: Node| node.get(&table::SIZE).whole();
        let sizes =
            PerRouter::read(size(cache).unwrap_or(0), cache.get(&table::OWN_SIZES), "cache.routers", routers, size)?;
        let strategies = scenario.get(&table::STRATEGIES).items().enumerate();
        let run = scenario.get(&table::RUN);
        let rate = total_rate(&topology, &workload);
        Ok(Self {
            seed: scenario.get(&table::SEED).number().unwrap_or(0.0) as u64,
            strategies: strategies.map(|(i, node)| read_strategy(node, i, routers)).collect::<Result<_, _>>()?,
            warmup: requests(run, &table::WARMUP, rate)?,
            measure: requests(run, &table::MEASURE, rate)?,
            replicas: run.get(&table::REPLICAS).whole().unwrap_or(1),
            topology,
            workload,
            sizes,
        })
    }

    /// Requests a second, over all users.
    pub fn rate(&self) -> f64 {
        total_rate(&self.topology, &self.workload)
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

fn total_rate(topology: &Topology, workload: &Workload) -> f64 {
    let own = workload.rates.own.iter().filter(|(router, _)| topology.users.contains(**router));
    let (count, sum) = own.fold((0, 0.0), |(count, sum), (_, rate)| (count + 1, sum + rate));
    sum + workload.rates.usual * f64::from(topology.users.count() - count)
}

fn read_workload(node: Node, routers: u32) -> Result<Workload, Problem> {
    let number = |param| node.get(param).number().unwrap_or(0.0);
    let own_rate = |site: Node| site.get(&table::SITE_RATE).number();
    Ok(Workload {
        objects: number(&table::OBJECTS) as u32,
        alpha: number(&table::ALPHA),
        rates: PerRouter::read(number(&table::RATE), node.get(&table::SITES), "workload.sites", routers, own_rate)?,
        object_bytes: number(&table::OBJECT_SIZE),
        catalogs: match node.get(&table::CATALOGS).text().as_str() {
            "mirrored" => Catalogs::Mirrored,
            "per-origin" => Catalogs::PerOrigin,
            _ => Catalogs::Spread,
        },
    })
}

fn read_strategy(node: Node, index: usize, routers: u32) -> Result<PerRouter<Policy>, Problem> {
    let path = format!("strategy.{index}");
    let usual = Eviction::read(node.get(&table::EVICTION))
        .zip(Admission::read(node.get(&table::ADMISSION)))
        .map(|(eviction, admission)| Policy { eviction, admission })
        .ok_or_else(|| Problem::at(&path, "Its policy is incomplete. Choose one."))?;
    PerRouter::read(usual, node.get(&table::OWN_POLICIES), &format!("{path}.routers"), routers, |own| {
        Some(Policy {
            eviction: Eviction::read(own.get(&table::OWN_EVICTION)).unwrap_or(usual.eviction),
            admission: Admission::read(own.get(&table::OWN_ADMISSION)).unwrap_or(usual.admission),
        })
    })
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
