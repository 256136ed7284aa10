//! Cuts one block of `att` into numbers and tails, eight bytes at a time.

use std::ops::Range;

use foldhash::HashMap;

use crate::ir::{LabelId, Owners, StateId};
use crate::read::explicit::Step;
use crate::source::Blocks;

pub const BLOCK_BYTES: usize = if cfg!(test) { 64 } else { 1 << 17 };
const MAX_LINE_BYTES: usize = 1024;
const MAX_TAILS: usize = 1 << 14;
const RECENT_TAILS: usize = 1 << 10;
/// No load that `Block::line` makes reaches further into a line than this.
const WINDOW: usize = 48;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tail {
    /// With its line feed.
    pub text: Box<[u8]>,
    /// Whether two numbers stand before it.
    pub is_move: bool,
}

#[derive(Default)]
pub struct Tails {
    pub list: Vec<Tail>,
    ids: HashMap<Tail, LabelId>,
}

impl Tails {
    pub fn id(&mut self, tail: Tail) -> Option<LabelId> {
        let id = *self.ids.entry(tail).or_insert_with_key(|tail| {
            self.list.push(tail.clone());
            LabelId::new(self.list.len() - 1)
        });
        (self.list.len() <= MAX_TAILS).then_some(id)
    }
}

/// The lines that start in one block. The tails carry over to the next block that it is used for.
#[derive(Default)]
pub struct Block {
    text: Vec<u8>,
    pub is_regular: bool,
    pub first: Option<StateId>,
    pub owners: Owners,
    pub steps: Vec<Step>,
    pub finals: Vec<StateId>,
    pub tails: Tails,
    pub shared_ids: Vec<LabelId>,
    /// The first line of each tail that has no shared id yet.
    pub first_lines: Vec<Range<usize>>,
    /// The short tails of recent lines, each packed with its kind.
    recent: Vec<([u64; 2], LabelId)>,
}

impl Block {
    pub fn scan(&mut self, content: &(impl Blocks + ?Sized), index: usize) -> Option<()> {
        let offset = (index * BLOCK_BYTES).saturating_sub(1);
        let stop = content.size().min((index + 1) * BLOCK_BYTES) - offset;
        let length = (content.size() - offset).min(stop + MAX_LINE_BYTES);
        let mut text = std::mem::take(&mut self.text);
        text.resize(length + WINDOW, 0);
        content.read_at(offset, &mut text[..length])?;
        // The last line of the input may lack its line feed.
        text[length..].fill(b'\n');

        let mut at = match index {
            0 if text.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len(),
            0 => 0,
            _ => memchr::memchr(b'\n', &text)? + 1,
        };
        self.recent.resize(RECENT_TAILS, ([0; 2], LabelId(0)));
        self.owners.clear();
        self.steps.clear();
        self.finals.clear();
        self.first = None;
        while at < stop {
            let (start, known) = (at, self.tails.list.len());
            at += self.line(&text[at..])?;
            if self.tails.list.len() > known {
                self.first_lines.push(offset + start..offset + at.min(length));
            }
        }
        self.text = text;
        (at <= length || offset + length == content.size()).then_some(())
    }

    /// Reads the line that `text` starts with, and returns its length.
    #[inline(always)]
    fn line(&mut self, text: &[u8]) -> Option<usize> {
        let window: &[u8; WINDOW] = text.first_chunk()?;
        let Some((from, length)) = number(window, 0) else {
            return [&b"\n"[..], b"\r\n"]
                .iter()
                .find(|end| text.starts_with(end))
                .map(|end| end.len());
        };
        self.first.get_or_insert(from);
        let separator = window[length];
        if matches!(separator, b'\t' | b' ')
            && let Some((target, end)) = number(window, length + 1)
            && window[end] == separator
        {
            let (label, tail) = self.tail(window, text, end, true)?;
            self.owners.push(from);
            self.steps.push(Step { label, target });
            return Some(end + tail);
        }
        // More digits would belong to the number.
        matches!(separator, b'\t' | b' ' | b'\r' | b'\n').then_some(())?;
        self.finals.push(from);
        Some(length + self.tail(window, text, length, false)?.1)
    }

    /// The tail that starts at `at`, and its length.
    #[inline(always)]
    fn tail(
        &mut self,
        window: &[u8; WINDOW],
        text: &[u8],
        at: usize,
        is_move: bool,
    ) -> Option<(LabelId, usize)> {
        let Some(([low, high], length)) = short_line(window, at) else {
            return self.look_up(&text[at..], is_move);
        };
        // A tail starts with a blank or a line end, whose top bit is free.
        let key = [low | u64::from(is_move) << 7, high];
        let hash = (key[0] ^ key[1].rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (64 - RECENT_TAILS.ilog2())) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.look_up(&text[at..], is_move)?.0);
        }
        Some((self.recent[slot].1, length))
    }

    #[cold]
    fn look_up(&mut self, text: &[u8], is_move: bool) -> Option<(LabelId, usize)> {
        let text = &text[..=memchr::memchr(b'\n', text)?];
        // A lone carriage return would end a line.
        let inner = text.strip_suffix(b"\r\n").unwrap_or(text);
        (!inner.contains(&b'\r')).then_some(())?;
        Some((self.tails.id(Tail { text: text.into(), is_move })?, text.len()))
    }
}

/// A one in each byte.
const ONES: u64 = u64::MAX / 0xff;

#[inline(always)]
fn word_at(window: &[u8; WINDOW], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
}

/// The value of the first one to eight digits at `at`, and where they end. All are read at once.
#[inline(always)]
fn number(window: &[u8; WINDOW], at: usize) -> Option<(StateId, usize)> {
    let values = word_at(window, at) ^ (ONES * u64::from(b'0'));
    // A carry out of one byte can only spoil later ones, which follow a byte that is no digit.
    let not_digits = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
    let length = not_digits.trailing_zeros() as usize / 8;
    let digits = values.checked_shl(64 - 8 * length as u32)?;
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    Some((StateId((fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32), at + length))
}

/// The bytes from `at` up to and including a line feed, and their number, if that is at most 16.
#[inline(always)]
fn short_line(window: &[u8; WINDOW], at: usize) -> Option<([u64; 2], usize)> {
    let up_to_line_feed = |word: u64| {
        let others = word ^ (ONES * u64::from(b'\n'));
        let found = others.wrapping_sub(ONES) & !others & (ONES * 0x80);
        (found != 0)
            .then(|| (word & (found ^ (found - 1)), found.trailing_zeros() as usize / 8 + 1))
    };
    let low = word_at(window, at);
    match up_to_line_feed(low) {
        Some((low, length)) => Some(([low, 0], length)),
        None => {
            up_to_line_feed(word_at(window, at + 8)).map(|(high, length)| ([low, high], 8 + length))
        }
    }
}
