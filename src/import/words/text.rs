//! Evens out the ways in which one text can be typed.

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{AD}' | '\0')
}

pub fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c)),
    }
}

/// Without the raised marks of footnotes at its ends. The exponent of `5 x 10³` or `10⁻³` is none.
pub fn unmarked(text: &str) -> &str {
    let is_mark = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉ†‡".contains(c);
    let rest = if text.is_ascii() { text } else { text.trim_matches(is_mark).trim() };
    let is_power = rest.strip_suffix("10").is_some_and(|before| before.trim_end().ends_with(['x', '×', '*', '·']));
    if rest.is_empty() || rest.ends_with('⁻') || is_power { text } else { rest }
}

/// With plain spaces, dashes and digits, and no run of spaces. Letter case is kept.
pub fn tidied(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '‘' | '’' | '´' | 'ʼ' => '\'',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        'μ' => 'µ',
        _ => c,
    };
    let text: String = text.chars().filter(|c| !is_invisible(*c)).map(plain).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One character for one, so that places in the folded text hold for the original.
pub fn fold(c: char) -> char {
    match c.to_lowercase().next().unwrap_or(c) {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        'ß' => 's',
        lower => lower,
    }
}

/// Tidied, in lower case and without accents.
pub fn folded(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_ascii_lowercase();
    }
    tidied(text).chars().filter(|c| !('\u{300}'..='\u{36F}').contains(c)).map(fold).collect()
}

/// The folded words of a text. `NetWeight` has two, and `#` and `n°` are `no`.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in text.chars() {
        match c {
            '#' | '№' => spaced.push_str(" no "),
            '°' | 'º' if matches!(last, 'n' | 'N') => spaced.push_str("o "),
            _ if c.is_uppercase() && last.is_lowercase() => spaced.extend([' ', c]),
            _ => spaced.push(c),
        }
        last = c;
    }
    folded(&spaced).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a list of words, parted by spaces, has this one.
pub fn has(list: &str, word: &str) -> bool {
    // The first test is the quicker, and nearly always fails.
    !word.is_empty() && list.contains(word) && list.split(' ').any(|listed| listed == word)
}
