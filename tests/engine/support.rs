//! Small seeded problems, and their feasible blends by brute force.

use std::sync::Arc;

use ingot_blend::{
    model::{
        Alloy, AlloyIndex, Constituent, Decimal, Divisor, Exact, Inventory, Limit, Pig, PigIndex, Problem, Quantity,
        Reading, Side, Term,
    },
    random::Random,
    solve::{Budget, Method, NoClock, Outcome, Request, solve},
    verify,
};

/// Far below what a float can tell apart, beside any figure used here.
const HAIR: Decimal = Decimal::constant(1, -20);

pub fn figure(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// A request with a budget in effort, ample for a small problem.
pub fn request(method: Method) -> Request {
    Request { method, budget: Budget::Effort(20_000), ..Request::default() }
}

pub fn run(problem: &Problem, request: &Request) -> Outcome {
    solve(problem, request, &NoClock, &mut |_| {}).unwrap()
}

/// Every feasible blend of an alloy, each in stock order. It tries all the subsets of the stock.
pub fn feasible_blends(problem: &Problem, alloy: AlloyIndex) -> Vec<Vec<PigIndex>> {
    let stock = problem.inventory();
    let blend = |bits: u32| stock.indices().filter(|pig| bits >> pig.get() & 1 == 1).collect::<Vec<_>>();
    (1..1 << stock.pigs.len()).map(blend).filter(|pigs| verify::is_feasible(problem, alloy, &pigs[..].into())).collect()
}

/// A stock from rows of a weight and a reading for each constituent. An empty reading is missing. Ids run from `P1`.
pub fn stock(constituents: &[&str], rows: &[&[&str]]) -> Inventory {
    let reading = |text: &&str| match text.strip_prefix('<') {
        Some(high) => Reading::Below(figure(high)),
        None if text.is_empty() => Reading::Missing,
        None => Reading::Point(figure(text)),
    };
    let pig = |row: &&[&str]| Pig {
        weight: figure(row[0]),
        readings: row[1..].iter().map(reading).collect(),
        ..Pig::default()
    };
    inventory(constituents, rows.iter().map(pig).collect())
}

/// An alloy from its weight window and rows of a constituent, its min and its max. An empty figure is no limit.
pub fn alloy(name: &str, weight: [&str; 2], limits: &[[&str; 3]]) -> Alloy {
    let end = |text: &str| (!text.is_empty()).then(|| figure(text));
    let limit = |[name, min, max]: &[&str; 3]| Limit {
        quantity: Quantity::constituent(name),
        min: end(min),
        max: end(max),
        unit: None,
    };
    Alloy { limits: limits.iter().map(limit).collect(), ..Alloy::new(name, figure(weight[0]), figure(weight[1])) }
}

pub fn problem(stock: Inventory, alloys: Vec<Alloy>) -> Problem {
    Problem::new(Arc::new(stock), alloys).unwrap()
}

/// One to ten pigs and one to three alloys. See [`random_problem`].
pub fn small_problem(seed: u64) -> Problem {
    random_problem(seed, if seed.is_multiple_of(10) { 1 + (seed / 10 % 5) as usize } else { 6 + (seed % 5) as usize })
}

/// Each alloy is drawn around a blend of the stock, with limits exactly on that blend, a hair past it, or wide of it.
/// Across seeds there are ranges, missing readings, twins, sums and ratios, piece limits, orders, negative costs, and
/// stocks with weights alone. Every pig has a cost. The first constituent, if there is one, is often the assay.
pub fn random_problem(seed: u64, pigs: usize) -> Problem {
    let random = &mut Random::new(seed);
    let names = &[if random.chance(0.7) { "assay" } else { "Cu" }, "Si", "Fe"][..[0, 1, 2, 2, 3, 3][random.below(6)]];
    let (untidy, lowest_cost) = (random.chance(0.3), if random.chance(0.2) { -20 } else { 1 });
    let mut drawn: Vec<Pig> = Vec::new();
    while drawn.len() < pigs {
        let twin = drawn.last().filter(|_| random.chance(0.1)).cloned();
        drawn.push(twin.unwrap_or_else(|| Pig {
            weight: between(random, 6, 15, -1),
            cost: Some(between(random, lowest_cost, 60, -1)),
            readings: names.iter().map(|_| random_reading(random, untidy)).collect(),
            ..Pig::default()
        }));
    }
    let mut stock = inventory(names, drawn);
    let alloys = ["A", "B", "C"][..1 + random.below(3)].iter().map(|name| random_alloy(random, name, &mut stock));
    let alloys = alloys.collect();
    problem(stock, alloys)
}

fn inventory(constituents: &[&str], pigs: Vec<Pig>) -> Inventory {
    let named = |(place, pig)| Arc::new(Pig { id: format!("P{}", place + 1), ..pig });
    Inventory {
        constituents: constituents.iter().map(|&name| Constituent { name: name.into(), unit: None }).collect(),
        pigs: pigs.into_iter().enumerate().map(named).collect(),
        ..Inventory::default()
    }
}

fn between(random: &mut Random, low: i64, high: i64, exponent: i64) -> Decimal {
    Decimal::new(i128::from(low) + random.below((high - low + 1) as usize) as i128, exponent).unwrap()
}

fn random_reading(random: &mut Random, untidy: bool) -> Reading {
    let share = between(random, 10, 90, -2);
    match random.below(12) {
        0 if untidy => Reading::Missing,
        1 if untidy => Reading::Below(share),
        2 if untidy => Reading::range(share, share.plus(figure("0.05")).unwrap()),
        _ => Reading::Point(share),
    }
}

fn random_alloy(random: &mut Random, name: &str, stock: &mut Inventory) -> Alloy {
    let mut blend: Vec<usize> = (0..stock.pigs.len()).collect();
    random.shuffle(&mut blend);
    blend.truncate(1 + random.below(4));
    let weight_of = |stock: &Inventory| {
        blend.iter().map(|&place| stock.pigs[place].weight).reduce(|a, b| a.plus(b).unwrap()).unwrap()
    };
    // A share of the blend is a terminating decimal, and so can be a limit, only if its weight divides a power of ten.
    let lack = |round: &str| figure(round).plus(-weight_of(stock)).ok().filter(|lack| !lack.is_negative());
    if let Some(lack) = ["0.8", "1", "1.6", "2", "2.5", "3.2", "4", "5"].into_iter().find_map(lack) {
        let first = Arc::make_mut(&mut stock.pigs[blend[0]]);
        first.weight = first.weight.plus(lack).unwrap();
    }
    let weight = weight_of(stock);
    let [lightest, heaviest] = Side::BOTH.map(|side| limit_near(random, weight, side, 50));
    let mut alloy = Alloy::new(name, lightest.min(heaviest), lightest.max(heaviest));
    for (column, constituent) in stock.constituents.iter().enumerate() {
        let mut end = |side: Side| {
            let share = |pig: &Pig| pig.readings[column].ends().map_or(figure("0.5"), |ends| ends[side as usize]);
            let content =
                blend.iter().map(|&place| stock.pigs[place].weight.exact() * share(&stock.pigs[place]).exact());
            let content: Exact = content.sum();
            let mean = content.divided(&weight.exact(), 12).unwrap().to_decimal().unwrap();
            random.chance(0.6).then(|| limit_near(random, mean, side, 25))
        };
        let (min, max) = (end(Side::Min), end(Side::Max));
        let min = min.filter(|&min| max.is_none_or(|max| min <= max));
        if min.or(max).is_some() {
            alloy.limits.push(Limit { quantity: Quantity::constituent(&constituent.name), min, max, unit: None });
        }
    }
    if stock.constituents.len() == 3 && random.chance(0.3) {
        alloy.limits.push(derived_limit(random));
    }
    alloy.value = between(random, 1, 4, 0);
    alloy.pigs_min = random.chance(0.15).then(|| 1 + random.below(blend.len()) as u32);
    alloy.pigs_max = random.chance(0.15).then_some(blend.len() as u32);
    alloy.ingots_min = if random.chance(0.3) { 1 + random.below(2) as u32 } else { 0 };
    alloy.ingots_max = random.chance(0.25).then(|| alloy.ingots_min + random.below(2) as u32);
    alloy
}

/// A limit exactly on a figure, a hair past it, or up to so many hundredths wide of it.
fn limit_near(random: &mut Random, figure: Decimal, side: Side, widest: i64) -> Decimal {
    let room = match random.below(10) {
        0..3 => Decimal::ZERO,
        3 => -HAIR,
        _ => between(random, 1, widest, -2),
    };
    figure.plus(if side == Side::Min { -room } else { room }).unwrap()
}

fn derived_limit(random: &mut Random) -> Limit {
    let [silicon, iron] = ["Si", "Fe"].map(|name| Term { constituent: name.into(), factor: Decimal::ONE });
    let quantity = if random.chance(0.5) {
        Quantity { name: "Si+Fe".into(), terms: vec![silicon, iron], divisor: Divisor::Figure(Decimal::ONE) }
    } else {
        Quantity { name: "Si/Fe".into(), terms: vec![silicon], divisor: Divisor::Terms(vec![iron]) }
    };
    Limit { quantity, min: None, max: Some(between(random, 9, 16, -1)), unit: None }
}
