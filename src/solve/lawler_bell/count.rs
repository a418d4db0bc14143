//! Counts upward through a small block, as the published method does, with running sums and four rows at a time.

use wide::f64x4;

use super::{
    Rule,
    block::{Block, ways},
    search::Search,
    sift::Prices,
};

/// A group with its pigs from the lowest price to the highest.
struct Digits {
    pigs: Vec<usize>,
    take: usize,
    /// The sum of the prices before each pig.
    prices_before: Vec<f64>,
    /// The pigs' entries, one pig after another.
    entries: Vec<f64x4>,
    /// The number of ways to choose from the later groups.
    ways_after: f64,
    /// The least that the later groups add to the price.
    price_after: f64,
}

struct Counter<'a> {
    groups: &'a [Digits],
    lanes: usize,
    prices: &'a Prices,
    /// For each pig chosen so far and the next, the most that each row can still come to.
    hopes: Vec<f64x4>,
    blend: Vec<usize>,
    /// Wide of the allowance by the rounding of these sums.
    rounding: f64,
    steps: u64,
    by_price: f64,
}

pub fn count_through(search: &mut Search, block: &Block, prices: &Prices) {
    let program = search.program;
    let lanes = program.table.rows.len().div_ceil(4).max(1);
    let mut hopes = program.table.totals(&block.fixed);
    hopes.iter_mut().zip(&program.table.rows).for_each(|(hope, row)| *hope += 2.0 * row.tolerance);
    let fixed_prices = prices.of(program, &block.fixed);
    let mut size: f64 = fixed_prices.iter().map(|price| price.abs()).sum();
    let (mut groups, mut ways_after, mut price_after) = (Vec::new(), 1.0, 0.0);
    let mut order: Vec<_> = block.groups.iter().collect();
    // The largest group is counted innermost, where a step costs least.
    order.sort_by_key(|group| std::cmp::Reverse(group.pigs.len()));
    for group in order {
        let mut priced: Vec<(f64, usize)> =
            prices.of(program, &group.pigs).into_iter().zip(group.pigs.clone()).collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut prices_before = vec![0.0];
        for &(price, _) in &priced {
            prices_before.push(prices_before[prices_before.len() - 1] + price);
            size += price.abs();
        }
        let pigs: Vec<usize> = priced.into_iter().map(|(_, pig)| pig).collect();
        // Each entry is held as its shortfall from the group's best, so a running sum is the most that a row can reach.
        let mut entries = vec![[0.0; 4]; lanes * pigs.len()];
        for (place, (row, hope)) in program.table.rows.iter().zip(&mut hopes).enumerate() {
            let best = pigs.iter().map(|&pig| row.entries[pig]).fold(f64::NEG_INFINITY, f64::max);
            *hope += best * group.take as f64;
            for (line, &pig) in entries.chunks_mut(lanes).zip(&pigs) {
                line[place / 4][place % 4] = row.entries[pig] - best;
            }
        }
        let (least, entries) = (prices_before[group.take], entries.into_iter().map(f64x4::from).collect());
        groups.push(Digits { pigs, take: group.take, prices_before, entries, ways_after, price_after });
        ways_after *= ways(group.pigs.len(), group.take);
        price_after += least;
    }
    groups.reverse();
    hopes.resize(4 * lanes * (block.open_places() + 1), 0.0);
    let mut counter = Counter {
        groups: &groups,
        lanes,
        prices,
        hopes: hopes.chunks(4).map(|four| f64x4::from([four[0], four[1], four[2], four[3]])).collect(),
        blend: block.fixed.clone(),
        rounding: size * (block.fixed.len() + block.candidates() + 64) as f64 * f64::EPSILON,
        steps: 0,
        by_price: 0.0,
    };
    let offered = counter.start_group(search, 0, 0, fixed_prices.iter().sum());
    search.account.settle(prices.rule(), counter.by_price);
    search.account.settle(Rule::Infeasible, block.blends() - counter.by_price - offered);
    search.spend(1000 + (block.candidates() * (60 + 12 * lanes)) as u64 + counter.steps * (3 + lanes as u64));
}

impl Counter<'_> {
    /// Returns how many blends it offered to the search, which settles those itself.
    fn start_group(&mut self, search: &mut Search, group: usize, depth: usize, price: f64) -> f64 {
        match self.groups.get(group) {
            Some(digits) => self.choose(search, group, 0, digits.take, depth, price),
            None => {
                let rule = search.offer(&self.blend);
                search.account.settle(rule, 1.0);
                1.0
            }
        }
    }

    /// Chooses `left` more pigs of a group, from `first` on.
    fn choose(
        &mut self,
        search: &mut Search,
        group: usize,
        first: usize,
        left: usize,
        depth: usize,
        price: f64,
    ) -> f64 {
        let (digits, lanes, mut offered) = (&self.groups[group], self.lanes, 0.0);
        let mut room = self.room(search, digits, price);
        for place in first..=digits.pigs.len() - left {
            self.steps += 1;
            if digits.prices_before[place + left] - digits.prices_before[place] > room {
                self.by_price += ways(digits.pigs.len() - place, left) * digits.ways_after;
                break;
            }
            let (now, next) = self.hopes[depth * lanes..][..2 * lanes].split_at_mut(lanes);
            let mut least = f64x4::ZERO;
            for ((next, now), entry) in next.iter_mut().zip(&*now).zip(&digits.entries[place * lanes..][..lanes]) {
                *next = *now + *entry;
                least = least.fast_min(*next);
            }
            if least.simd_lt(f64x4::ZERO).any() {
                continue;
            }
            let price_with = price + digits.prices_before[place + 1] - digits.prices_before[place];
            self.blend.push(digits.pigs[place]);
            offered += match left {
                1 => self.start_group(search, group + 1, depth + 1, price_with),
                _ => self.choose(search, group, place + 1, left - 1, depth + 1, price_with),
            };
            self.blend.pop();
            self.steps += 4;
            room = self.room(search, digits, price);
        }
        offered
    }

    /// The most that the rest of a group's choice may add to the price.
    fn room(&self, search: &Search, digits: &Digits, price: f64) -> f64 {
        self.prices.allowance(search.program, search.cutoff) + self.rounding - price - digits.price_after
    }
}
