//! Identifiers in ASCII, which every compiler takes, for names that may be any text.

use foldhash::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const MAX_LENGTH: usize = 48;

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The prefix for a definition called `name`.
pub fn prefix(name: &str) -> String {
    let name = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    if is_identifier(name) { name.to_owned() } else { words(name, "M").join("_") }
}

/// A different identifier for each of `names`, and none of `reserved`. `join` gives their style.
pub fn distinct<'a>(
    names: impl Iterator<Item = &'a str>,
    reserved: &[&str],
    join: fn(&[String]) -> String,
) -> Vec<String> {
    let names: Vec<&str> = names.collect();
    let mut identifiers: Vec<String> = names.iter().map(|name| join(&words(name, "s"))).collect();
    let mut taken: HashSet<String> = reserved.iter().map(|&word| word.to_owned()).collect();
    // A name that is an identifier already has the first claim.
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| !is_identifier(names[index]));
    order.retain(|&index| !taken.insert(identifiers[index].clone()));
    let mut copies: HashMap<String, usize> = HashMap::default();
    for index in order {
        let plain = std::mem::take(&mut identifiers[index]);
        let copy = copies.entry(plain.clone()).or_insert(1);
        identifiers[index] = loop {
            *copy += 1;
            let candidate = join(&[plain.clone(), copy.to_string()]);
            if taken.insert(candidate.clone()) {
                break candidate;
            }
        };
    }
    identifiers
}

/// Runs of letters and digits, at least one. The first starts with a letter, and is `filler` if
/// `name` has nothing better.
fn words(name: &str, filler: &str) -> Vec<String> {
    let letters: Vec<char> =
        name.nfd().filter(|&c| !is_combining_mark(c)).take(MAX_LENGTH).collect();
    let is_worded = letters.iter().any(|c| c.is_alphanumeric());
    let mut spaced = String::new();
    for (at, &c) in letters.iter().enumerate() {
        let is_inner = is_worded && at > 0 && at + 1 < letters.len();
        match sign_name(c) {
            _ if c.is_ascii_alphanumeric() => spaced.push(c),
            _ if is_inner && matches!(c, '-' | '.' | ' ' | '_') => spaced.push(' '),
            Some(sign) => spaced += &format!(" {sign} "),
            None => spaced += &format!(" u{:04x} ", u32::from(c)),
        }
    }
    let needs_filler = !spaced.trim_start().starts_with(char::is_alphabetic);
    let words = needs_filler.then_some(filler).into_iter().chain(spaced.split_whitespace());
    words.map(str::to_owned).collect()
}

fn sign_name(c: char) -> Option<&'static str> {
    const SIGNS: &str = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "space bang quote hash dollar percent and prime lparen rparen star plus comma \
        minus dot slash colon semicolon less equals greater question at lbracket backslash rbracket \
        caret underscore backtick lbrace bar rbrace tilde";
    NAMES.split(' ').nth(SIGNS.find(c)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_are_readable_and_distinct() {
        let names =
            ["log-in", "log_in", "log_in_2", "+Noun", "==", "monedă", "字字", "10c", "int", "~~"];
        let expected = [
            "log_in_3",
            "log_in",
            "log_in_2",
            "plus_Noun",
            "equals_equals",
            "moneda",
            "u5b57_u5b57",
            "s_10c",
            "int_2",
            "tilde_tilde",
        ];
        assert_eq!(distinct(names.into_iter(), &["int"], |words| words.join("_")), expected);
        let prefixes = ["<signed number>", "S'", "05", "", "_x"].map(prefix);
        assert_eq!(prefixes, ["signed_number", "S_prime", "M_05", "M", "_x"]);
    }
}
