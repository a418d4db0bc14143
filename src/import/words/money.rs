//! Currencies, and prices by weight.

use super::{Stated, folded, has};
use crate::model::Decimal;

/// The letters that may stand beside a sign, as in `US$` and `R$`.
const COUNTRIES: &str = "us a au c ca can nz hk s r mx nt ar";
/// Nothing else goes by these names.
const CODES: &str = "usd eur gbp chf jpy cny rmb sek dkk pln czk huf inr brl mxn zar aud nzd krw sgd hkd twd thb idr \
                     myr vnd aed qar bhd egp uah bgn rsd isk clp ars pkr ngn kzt euro euros dollar dollars kronor \
                     kroner rupees yuan tnd dzd kwd omr jod bdt lkr ghs kes tzs ugx xof xaf zmw mzn uzs azn byn mkd \
                     uyu pyg crc gtq iqd irr nis franken kronen zloty";
/// These are money only beside a figure or a word for a price.
const SHORT_NAMES: &str = "nok cad try rub ron sar cop pen php ils kr skr nkr dkr fr sfr rs zł zl kč kc ft lei tl rm rp \
                           yen rand francs pesos руб mad bam gel r s/ dh dhs din kn sr ksh tk baht lira lire rupee krona \
                           krone лв грн р";
const FAMILIES: [&str; 5] = [
    "€ eur euro euros",
    "£ gbp egp",
    "$ us$ a$ au$ c$ ca$ can$ nz$ hk$ s$ r$ mx$ nt$ ar$ usd cad aud nzd hkd sgd mxn brl twd ars clp cop dollar dollars pesos",
    "kr skr nkr dkr sek nok dkk isk kronor kroner",
    "¥ 元 円 jpy cny rmb yen yuan",
];
const CENTS: &str = "c ¢ ct cts cent cents usc us¢ uscents centimes centavos pence";
const PER: [&str; 8] = ["/", " per ", " pro ", " je ", " par ", " por ", " la ", " au "];
/// Short forms that mean a rate only here.
const SPELT_OUT: [(&str, &str); 6] = [
    ("kilopreis", "preis/kg"),
    ("kg-preis", "preis/kg"),
    ("tonnenpreis", "preis/t"),
    ("/to ", "/t "),
    ("/tm ", "/t "),
    ("/tn ", "/ton "),
];

fn is_sign(c: char) -> bool {
    matches!(c, '$' | '£' | '¥' | '￥' | '฿' | '元' | '円' | '원' | '\u{20A0}'..='\u{20C0}')
}

/// Whether a folded word names a currency, and could name nothing else.
pub fn is_plainly_currency(word: &str) -> bool {
    let letters = word.trim_matches(is_sign);
    has(CODES, word) || (letters.len() < word.len() && (letters.is_empty() || has(COUNTRIES, letters)))
}

pub fn is_currency(word: &str) -> bool {
    is_plainly_currency(word) || has(SHORT_NAMES, word.trim_end_matches('.'))
}

/// The words of a heading, with any sign of a currency left on them.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '(', ')', '[', ']', '{', '}', ',', '_', ':']).filter(|token| !token.is_empty())
}

/// Parts `Price (EUR/t)` into `price (eur` and the weight that the price is for.
pub fn split_rate(text: &str) -> Option<(String, Stated)> {
    let mut text = format!(" {} ", folded(text).replace(['(', '[', ')', ']', '_'], " "));
    if let Some((short, long)) = SPELT_OUT.iter().find(|(short, _)| text.contains(short)) {
        text = text.replace(short, long);
    }
    let (front, back) = PER.iter().find_map(|per| text.rsplit_once(per))?;
    // As in `per t in EUR`.
    let words: Vec<&str> = back.split_whitespace().collect();
    let parted = |count: usize| Some((Stated::parse_scaled(&words[..count].join(" "))?, words[count..].join(" ")));
    let (per, rest) = (1..=words.len().min(3)).rev().find_map(parted).filter(|(per, _)| per.is_weight())?;
    let front = format!("{} {rest}", front.trim());
    let in_cents = tokens(&front).any(|token| has(CENTS, token));
    Some(match per.unit().zip(per.scale().times(Decimal::HUNDRED).ok()) {
        // A cent for each pound is one whole for each hundred.
        Some((unit, scale)) if in_cents => (front + " $", Stated::Scaled(unit, scale)),
        _ => (front, per),
    })
}

/// As [`split_rate`], for a currency over a word that is no piece and no weight that we know: `EUR/pood`.
pub fn split_quotient(text: &str) -> Option<(String, Stated)> {
    const PIECES: &str = "pc pcs piece ea each unit item pig sow ingot bar bundle lot heat melt batch charge st stk stuck \
                          barren massel schmelze u unite lingot coulee ud unidad pieza lingote colada";
    let (front, back) = text.rsplit_once('/')?;
    let per = folded(tokens(back).next()?);
    let is_money = is_plainly_currency(&folded(tokens(front).last()?));
    (is_money && !has(PIECES, per.trim_end_matches('.'))).then(|| (front.to_owned(), Stated::unknown(true)))
}

/// The weight in a cell that says what a price is for and no more: `EUR/t`, `per kg`.
pub fn basis(text: &str) -> Option<Stated> {
    let (front, per) = split_rate(Some(text).filter(|text| text.len() < 32)?)?;
    tokens(&front).all(|token| is_currency(token) || has(CENTS, token)).then_some(per)
}

/// Parts a folded cell such as `1 230 kr` or `$1.15` into its figure and its currency.
pub fn split_currency(text: &str) -> Option<(&str, &str)> {
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let before = text[..first].trim_end_matches(['-', '.', ' ']);
    // `1.230,-` has no fraction.
    let after = text[end..].trim_start_matches([',', '.', ':', '-', ' ']).trim_end();
    // `R 1200` and `RM-12` are a rack and a part more often than rand and ringgit.
    let is_id = |currency: &str| {
        text[..first].contains('-')
            || (currency.len() == 1 && text[first..end].bytes().all(|byte| byte.is_ascii_digit()))
    };
    match (before, after) {
        ("", currency) if is_currency(currency) => Some((&text[..end], currency)),
        // `KR12` is an id.
        (currency, "")
            if is_plainly_currency(currency)
                || (is_currency(currency) && currency.len() < first && !is_id(currency)) =>
        {
            let figure = &text[currency.len()..end];
            let is_abbreviated = currency.ends_with(char::is_alphabetic);
            Some((if is_abbreviated { figure.trim_start_matches('.') } else { figure }.trim(), currency))
        }
        _ => None,
    }
}

/// As headings show it: `EUR`, `US$`, `kr`.
pub fn shown(currency: &str) -> String {
    let is_code = currency.len() == 3 && currency.is_ascii() && !has("lei yen skr nkr dkr sfr", currency);
    if is_code || currency.contains(is_sign) { currency.to_uppercase() } else { currency.to_owned() }
}

/// The currency beside a cell's figure.
pub fn currency_of(cell: &str) -> Option<String> {
    let cell = folded(cell);
    let (_, currency) = split_currency(PER.iter().find_map(|per| cell.split_once(per)).map_or(&cell, |parts| parts.0))?;
    Some(shown(currency.trim_end_matches('.')))
}

/// The currency that a heading, or a cell with no figure, names.
pub fn currency_in(text: &str) -> Option<String> {
    let text = folded(text).replace('/', " ");
    tokens(&text).find(|token| is_currency(token)).map(|currency| shown(currency.trim_end_matches('.')))
}

/// What to say of two currencies that cannot be the same one. `$` and `kr` may each be several.
pub fn clash(a: &Option<String>, b: &Option<String>) -> Option<String> {
    let (a, b) = a.as_ref().zip(b.as_ref())?;
    let family = |name: &str| FAMILIES.iter().position(|names| has(names, &name.to_lowercase()));
    let is_code = |name: &str| name.len() == 3 && name.bytes().all(|letter| letter.is_ascii_uppercase());
    let differs = if is_code(a) && is_code(b) { a != b } else { family(a) != family(b) };
    differs.then(|| format!("some prices are in {a} and some in {b}; give them all in one currency"))
}
