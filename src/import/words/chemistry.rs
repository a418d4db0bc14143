//! Tells the names of constituents from those of a certificate's other figures.

use super::{elements, has, words};

const GROUPS: &str = "others other andere sonstige sonst autres otros impurities impurity impuretes impurezas \
                      verunreinigungen tramp tramps residuals residual ree treo loi ce cev ceq cet pcm oxides";
/// What a certificate gives beside the chemistry: hardness on each scale, strength, and the like.
const PROPERTIES: &str = "hardness harte haerte durete dureza brinellharte vickersharte mohs barcol hb hbw hbs bhn hbn hr hra hrb hrc hre hrf hrbw hr15n hr30n hr45n hr15t hr30t hr45t \
                          hv hvn vhn hk hs hl hld brinell vickers \
                          rockwell shore knoop leeb webster rm rp reh rel uts ts ys tensile strength festigkeit \
                          zugfestigkeit streckgrenze dehngrenze resistance resistencia elongation elong dehnung \
                          bruchdehnung allongement alargamiento mpa ksi psi iacs conductivity leitfahigkeit \
                          conductivite conductividad moisture feuchte humidite humedad porosity nodularity grain \
                          charpy impact volume volumen discount rabatt vat mwst tva iva";

/// Whether a heading names a property of the metal that is no share of it.
pub fn is_property(name: &str) -> bool {
    // The load or the proof strain follows the scale, as in `HV10` and `Rp0.2`. `A5` is an elongation.
    let is_one = |word: &String| has(PROPERTIES, word.trim_end_matches(|c: char| c.is_ascii_digit()));
    words(name).iter().any(is_one) || has("A5 A50 A80 A50mm", name)
}

/// Whether a name that is no element's is a constituent's all the same: a compound, a sum, or a numbered tramp.
pub fn is_chemistry(name: &str) -> bool {
    let words = words(name);
    let is_numbered = |word: &String| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        has(GROUPS, stem) || (stem.len() < word.len() && has("t imp el", stem))
    };
    let is_sum = name.contains(['+', '/']) && words.iter().filter_map(|word| elements::symbol(word)).count() > 1;
    is_sum || words.iter().any(is_numbered) || name.split([' ', '(', ')']).any(is_compound)
}

/// Two or more symbols with their counts: `Al2O3`, `MgO`, `SiC`. Capitals alone, as in `PCS`, spell too many words.
fn is_compound(word: &str) -> bool {
    let is_count = |c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c);
    let mut starts: Vec<usize> = word.match_indices(|c: char| c.is_ascii_uppercase()).map(|(at, _)| at).collect();
    let has_parts = starts.first() == Some(&0) && (starts.len() > 1 || word.ends_with(['2', '₂']));
    starts.push(word.len());
    let is_symbol = |ends: &[usize]| {
        let part = word[ends[0]..ends[1]].trim_end_matches(is_count);
        elements::symbol(&part.to_ascii_lowercase()) == Some(part)
    };
    has_parts && starts.windows(2).all(is_symbol) && word.contains(|c: char| c.is_ascii_lowercase() || is_count(c))
}
