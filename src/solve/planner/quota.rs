//! How many ingots of each alloy a plan may make, and is rewarded for making.

use super::simplex::Simplex;

/// A count this near a whole number is not worth a branch: the relaxation is solved no more exactly.
const NEARLY_WHOLE: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quota {
    /// Forced, while branching on counts.
    pub least: u32,
    /// So many earn the bonus.
    pub ordered: u32,
    pub most: u32,
}

#[derive(Clone, Debug)]
pub struct Quotas {
    pub alloys: Vec<Quota>,
    pub total: u32,
    pub bonus: f64,
}

impl Quotas {
    pub fn ordered(&self) -> u64 {
        self.alloys.iter().map(|quota| u64::from(quota.ordered)).sum()
    }

    pub fn filled(&self, mix: &[u32]) -> u32 {
        self.alloys.iter().zip(mix).map(|(quota, &count)| count.min(quota.ordered)).sum()
    }

    pub fn allow(&self, mix: &[u32]) -> bool {
        mix.iter().sum::<u32>() <= self.total && self.alloys.iter().zip(mix).all(|(quota, &count)| count <= quota.most)
    }

    /// What is left once these ingots are made.
    pub fn after(&self, mix: &[u32]) -> Self {
        let less = |(quota, &made): (&Quota, &u32)| {
            let [least, ordered, most] =
                [quota.least, quota.ordered, quota.most].map(|count| count.saturating_sub(made));
            Quota { least, ordered, most }
        };
        let total = self.total.saturating_sub(mix.iter().sum());
        Self { alloys: self.alloys.iter().zip(mix).map(less).collect(), total, bonus: self.bonus }
    }

    pub fn held_to_orders(&self) -> Self {
        let held = |quota: &Quota| Quota { most: quota.most.min(quota.ordered), ..*quota };
        Self { alloys: self.alloys.iter().map(held).collect(), ..*self }
    }

    /// Two sets of quotas that hold every whole mix between them, but not these counts. None if they are whole.
    pub fn split(&self, counts: &[f64]) -> Option<[Self; 2]> {
        let off = |alloy: usize| (counts[alloy] - counts[alloy].round()).abs();
        let can_split = |&alloy: &usize| {
            let (quota, count) = (self.alloys[alloy], counts[alloy]);
            off(alloy) > NEARLY_WHOLE && f64::from(quota.least) < count && count < f64::from(quota.most)
        };
        let alloy = (0..self.alloys.len()).filter(can_split).max_by(|&a, &b| off(a).total_cmp(&off(b)))?;
        let (mut fewer, mut more) = (self.clone(), self.clone());
        fewer.alloys[alloy].most = counts[alloy] as u32;
        more.alloys[alloy].least = counts[alloy] as u32 + 1;
        Some([fewer, more])
    }

    /// The most that any allowed mix earns, bonuses included, when an ingot of each alloy earns so much.
    pub fn most_earned(&self, earnings: &[f64]) -> f64 {
        let (mut earned, mut room, mut offers) = (0.0, i64::from(self.total), Vec::new());
        for (quota, &each) in self.alloys.iter().zip(earnings) {
            earned += f64::from(quota.least) * each + f64::from(quota.least.min(quota.ordered)) * self.bonus;
            room -= i64::from(quota.least);
            let rewarded = quota.ordered.min(quota.most).max(quota.least);
            offers.extend([(each + self.bonus, rewarded - quota.least), (each, quota.most.saturating_sub(rewarded))]);
        }
        if room < 0 {
            return f64::NEG_INFINITY;
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (each, count) in offers.into_iter().take_while(|offer| offer.0 > 0.0) {
            let count = room.min(count.into());
            earned += each * count as f64;
            room -= count;
        }
        earned
    }
}

/// Quotas as rows of a linear program.
#[derive(Clone)]
pub struct QuotaRows {
    /// What one ingot of each alloy puts in the rows.
    entries: Vec<Vec<(u32, f64)>>,
    /// A reward, the row that caps it, and the row that ties it to the ingots made.
    rewards: Vec<(f64, u32, u32)>,
}

impl QuotaRows {
    /// Appends the rows' limits to `limits`.
    pub fn new(quotas: &Quotas, limits: &mut Vec<f64>) -> Self {
        let mut row = |limit: u32| {
            limits.push(limit.into());
            limits.len() as u32 - 1
        };
        let (total, mut entries, mut rewards) = (row(quotas.total), Vec::new(), Vec::new());
        for quota in &quotas.alloys {
            let mut column = vec![(total, 1.0)];
            if 0 < quota.most && quota.most < quotas.total {
                column.push((row(quota.most), 1.0));
            }
            // A floor is a reward too, so that making nothing is always a feasible start.
            for (count, reward) in [(quota.ordered.min(quota.most), quotas.bonus), (quota.least, 2.0 * quotas.bonus)] {
                if count > 0 {
                    let (cap, tie) = (row(count), row(0));
                    column.push((tie, -1.0));
                    rewards.push((reward, cap, tie));
                }
            }
            entries.push(column);
        }
        Self { entries, rewards }
    }

    pub fn add_rewards<T: Clone>(&self, program: &mut Simplex<T>) {
        for &(reward, cap, tie) in &self.rewards {
            program.add(None, reward, [(cap, 1.0), (tie, 1.0)].into_iter());
        }
    }

    pub fn entries(&self, alloy: usize) -> impl Iterator<Item = (u32, f64)> {
        self.entries[alloy].iter().copied()
    }

    /// What the quotas charge for one more ingot.
    pub fn price(&self, alloy: usize, duals: &[f64]) -> f64 {
        self.entries(alloy).map(|(row, entry)| entry * duals[row as usize]).sum()
    }
}
