//! A random stock, written in a random dialect, reads back as it was.

use ingot_blend::random::Random;

use crate::support::*;

const ELEMENTS: [[&str; 4]; 6] = [
    ["Si", "Silicon", "Silizium", "silicio"],
    ["Fe", "IRON", "Eisen", "Fer"],
    ["Cu", "Copper", "Kupfer", "cuivre"],
    ["Pb", "PB", "Blei", "Plomo"],
    ["C", "Carbon", "Kohlenstoff", "Carbone"],
    ["T7", "T7", "T7", "T7"],
];

fn pick<T: Copy>(random: &mut Random, options: &[T]) -> T {
    options[random.below(options.len())]
}

struct Dialect {
    mark: &'static str,
    thousands: &'static str,
}

impl Dialect {
    /// `units ÷ 10^places`, with every place written.
    fn write(&self, units: usize, places: usize) -> String {
        let digits = format!("{units:00$}", places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
        groups.join(self.thousands) + if places == 0 { "" } else { self.mark } + fraction
    }
}

fn plain(units: usize, places: usize) -> String {
    format!("{units}e-{places}").parse::<ingot_blend::model::Decimal>().unwrap().to_string()
}

/// The cells as they are written, and the clean table.
fn cells(random: &mut Random) -> (Vec<Vec<String>>, String) {
    let (mark, other) = pick(random, &[(".", ","), (",", ".")]);
    let dialect = Dialect { mark, thousands: pick(random, &["", other, " ", "\u{A0}", "'"]) };
    let (weight, weight_places) =
        pick(random, &[("Weight", 1), ("Net wt (kg)", 1), ("Masse [t]", 4), ("Gewicht, kg", 1)]);
    let mut rows =
        vec![vec![pick(random, &["id", "Lot", "Pig no.", "Massel-Nr.", "N° lingot"]).to_owned(), weight.to_owned()]];
    let mut clean = vec!["id,weight".to_owned()];
    for pig in 0..1 + random.below(12) {
        let (id, tenths) = (format!("{}{pig}", pick(random, &["S", "00", "3-", "1E"])), 1 + random.below(30_000));
        clean.push(format!("{id},{}", plain(tenths, 1)));
        rows.push(vec![id, dialect.write(tenths, weight_places)]);
    }
    for names in &ELEMENTS[..random.below(ELEMENTS.len() + 1)] {
        let (unit, places) = pick(random, &[("", 4), (" %", 4), (" (wt%)", 4), (" [ppm]", 0)]);
        rows[0].push(format!("{}{unit}", pick(random, names)));
        clean[0] += &format!(",{}", names[0]);
        for (row, clean) in rows.iter_mut().zip(&mut clean).skip(1) {
            let (ppm, below) = (1 + random.below(90_000) / pick(random, &[1, 100]), pick(random, &["", "", "", "<"]));
            row.push(format!("{below}{}", dialect.write(ppm, places)));
            *clean += &format!(",{below}{}", plain(ppm, 4));
        }
    }
    (rows, clean.join(" | "))
}

fn file(mut rows: Vec<Vec<String>>, random: &mut Random) -> Vec<u8> {
    if random.chance(0.5) {
        let place = 2 + random.below(rows[0].len() - 1);
        rows.iter_mut().for_each(|row| row.insert(place, "04.03.2026".into()));
        rows[0][place] = "Datum".into();
    }
    if random.chance(0.25) {
        rows = (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
    } else if random.chance(0.5) {
        let turn = random.below(3).min(rows[0].len());
        rows.iter_mut().for_each(|row| row[..turn].reverse());
    }
    let (separator, end) = (pick(random, &[",", ";", "\t", "|"]), pick(random, &["\n", "\r\n", "\r"]));
    let (quote_all, pad, margin) = (random.chance(0.3), pick(random, &["", " "]), separator.repeat(random.below(2)));
    let cell = |text: &String| {
        if quote_all || text.contains(separator) { format!("{pad}\"{text}\"") } else { format!("{pad}{text}") }
    };
    let mut text =
        pick(random, &["", "Yard stock\n", "Certificate of analysis\nDate: 2026-03-04\n\n"]).replace('\n', end);
    for row in &rows {
        text += &format!("{margin}{}{end}", row.iter().map(cell).collect::<Vec<_>>().join(separator));
        text += if random.chance(0.1) { end } else { "" };
    }
    match random.below(4) {
        0 => text.into_bytes(),
        1 => format!("\u{FEFF}{text}").into_bytes(),
        2 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    }
}

#[test]
fn a_table_in_a_random_dialect_reads_back() {
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let (rows, clean) = cells(&mut random);
        let file = file(rows, &mut random);
        assert_eq!(pigs(&file), clean, "seed {seed}:\n{}", String::from_utf8_lossy(&file).replace('\r', "\n"));
    }
}
