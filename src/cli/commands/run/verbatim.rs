//! Judges the words that need no splitting and are printed just as they were typed.

use foldhash::HashMap;

use super::{outside_alphabet, verdict};
use crate::ir::{Alphabet, ClassId, Symbol};
use crate::notation::is_verbatim;
use crate::passes::budget::LimitReached;
use crate::passes::matcher::{Cursor, Matcher};
use crate::syntax::spelling::is_epsilon_word;

#[derive(Clone, Copy)]
enum Meaning {
    Known(ClassId),
    Stranger,
    /// It ends the line, or makes it one for the general path.
    Special,
}

impl Meaning {
    fn of(c: char, alphabet: &Alphabet) -> Meaning {
        match alphabet.class_of(&Symbol::Char(c)) {
            _ if !is_verbatim(c) => Meaning::Special,
            Some(class) => Meaning::Known(class),
            None => Meaning::Stranger,
        }
    }
}

pub struct Verbatim<'a> {
    /// The class of each byte that is a known character by itself.
    by_byte: [Option<ClassId>; 256],
    by_char: HashMap<char, Meaning>,
    epsilon: &'a [String],
    /// The characters outside the alphabet that judged words have held, each with its remark.
    pub strangers: HashMap<char, String>,
    pub accepted_all: bool,
}

impl<'a> Verbatim<'a> {
    /// The words' alphabet must have no named symbols.
    pub fn new(alphabet: &Alphabet, epsilon: &'a [String]) -> Self {
        let class = |byte: usize| match Meaning::of(char::from(byte as u8), alphabet) {
            Meaning::Known(class) if byte < 128 => Some(class),
            _ => None,
        };
        let (by_char, strangers) = Default::default();
        Verbatim {
            by_byte: std::array::from_fn(class),
            by_char,
            epsilon,
            strangers,
            accepted_all: true,
        }
    }

    /// Appends the answer for the line that `text` starts with, and returns the text after it.
    /// Gives `None`, and appends nothing, if that line is for the general path.
    #[inline(always)]
    pub fn line<'t>(
        &mut self,
        text: &'t str,
        matcher: &mut Matcher,
        out: &mut Vec<u8>,
    ) -> Result<Option<&'t str>, LimitReached> {
        let (bytes, mut end, mut at, mut first_stranger) =
            (text.as_bytes(), 0, Cursor::START, None);
        let line_end = loop {
            while let Some(class) = self.by_byte[usize::from(bytes[end])] {
                at = matcher.step(at, class)?;
                end += 1;
            }
            let c = match bytes[end..] {
                [b'\n', ..] => break 1,
                [b'\r', b'\n', ..] => break 2,
                _ => text[end..].chars().next().unwrap_or('\n'),
            };
            match *self.by_char.entry(c).or_insert_with(|| Meaning::of(c, matcher.alphabet())) {
                Meaning::Known(class) => at = matcher.step(at, class)?,
                Meaning::Stranger => _ = first_stranger.get_or_insert(end),
                Meaning::Special => return Ok(None),
            }
            end += c.len_utf8();
        };
        let word = &text[..end];
        let may_be_epsilon = matches!(bytes[0] | 0x20, b'e' | b'l') && is_epsilon_word(word);
        if end == 0 || may_be_epsilon || self.epsilon.iter().any(|spelling| spelling == word) {
            return Ok(None);
        }
        let accepted = matcher.is_final(at) & first_stranger.is_none();
        self.accepted_all &= accepted;
        out.extend_from_slice(verdict(accepted));
        // A copy of a fixed size needs no call.
        match bytes.first_chunk::<32>().filter(|_| end <= 32) {
            Some(chunk) => {
                let length = out.len() + end;
                out.extend_from_slice(chunk);
                out.truncate(length);
            }
            None => out.extend_from_slice(word.as_bytes()),
        }
        if let Some(first) = first_stranger {
            self.remark(&word[first..], out);
        }
        out.push(b'\n');
        Ok(Some(&text[end + line_end..]))
    }

    /// Notes the strangers in `rest`, and names the one that it starts with.
    fn remark(&mut self, rest: &str, out: &mut Vec<u8>) {
        for (place, c) in rest.char_indices() {
            if matches!(self.by_char.get(&c), Some(Meaning::Stranger)) {
                let remark =
                    self.strangers.entry(c).or_insert_with(|| outside_alphabet(&Symbol::Char(c)));
                if place == 0 {
                    out.extend_from_slice(remark.as_bytes());
                }
            }
        }
    }
}
