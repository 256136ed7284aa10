//! Reads `att` as programs write it, in blocks and on several threads.
//!
//! A line is one or two numbers and a *tail*. A large file has few distinct tails, so the scanner
//! only tells them apart. What each one means is for the careful reader to say, once.

use std::ops::Range;

use foldhash::HashMap;

use super::numbering::close_gaps;
use crate::diagnostic::Diagnostics;
use crate::ir::{LabelId, Owners, StateId};
use crate::passes::budget::{Budget, LimitReached, Stage};
use crate::passes::parallel::in_order;
use crate::read::explicit::{Explicit, Step};
use crate::source::Blocks;

const BLOCK_BYTES: usize = if cfg!(test) { 64 } else { 1 << 17 };
const MAX_LINE_BYTES: usize = 1024;
const MAX_TAILS: usize = 1 << 14;
const RECENT_TAILS: usize = 1 << 10;
/// Loads are up to 16 bytes wide, and the last one of a line starts this far into it at most.
const WINDOW: usize = 48;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

enum Halt {
    Irregular,
    Limit(LimitReached),
}

/// The automaton and its warnings, or `None` if some line needs the careful reader.
/// `parse` is that reader, and gives `None` for text with errors.
pub fn scan(
    content: &(impl Blocks + ?Sized),
    parse: impl Fn(Vec<u8>) -> Option<(Explicit, Diagnostics)>,
    budget: &Budget,
) -> Result<Option<(Explicit, Diagnostics)>, LimitReached> {
    const BYTES_PER_LINE: usize = 16;
    let mut whole =
        Whole { automaton: Explicit::new(), tails: Tails::default(), first_lines: Vec::new() };
    let scanned = in_order(
        budget.threads(content.size() / BYTES_PER_LINE),
        content.size().div_ceil(BLOCK_BYTES),
        |index, block: &mut Block| block.is_regular = block.scan(content, index).is_some(),
        |block| whole.append(block, budget),
    );
    match scanned {
        Ok(()) => {
            let Some((mut automaton, warnings)) = whole.interpret(content, parse, budget) else {
                return Ok(None);
            };
            close_gaps(&mut automaton, |_| None, budget).map(|()| Some((automaton, warnings)))
        }
        Err(Halt::Irregular) => Ok(None),
        Err(Halt::Limit(limit)) => Err(limit),
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Tail {
    /// With its line feed.
    text: Box<[u8]>,
    /// Whether two numbers stand before it.
    is_move: bool,
}

#[derive(Default)]
struct Tails {
    list: Vec<Tail>,
    ids: HashMap<Tail, LabelId>,
}

impl Tails {
    fn id(&mut self, tail: Tail) -> Option<LabelId> {
        let id = *self.ids.entry(tail).or_insert_with_key(|tail| {
            self.list.push(tail.clone());
            LabelId::new(self.list.len() - 1)
        });
        (self.list.len() <= MAX_TAILS).then_some(id)
    }
}

/// The blocks so far. Until `interpret`, a step's label is its tail.
struct Whole {
    automaton: Explicit,
    tails: Tails,
    /// The first line with each tail, in the input.
    first_lines: Vec<Range<usize>>,
}

impl Whole {
    fn append(&mut self, block: &mut Block, budget: &Budget) -> Result<(), Halt> {
        if !block.is_regular {
            return Err(Halt::Irregular);
        }
        for (tail, line) in
            block.tails.list[block.shared_ids.len()..].iter().zip(block.first_lines.drain(..))
        {
            let id = self.tails.id(tail.clone()).ok_or(Halt::Irregular)?;
            self.first_lines.extend((id.index() == self.first_lines.len()).then_some(line));
            block.shared_ids.push(id);
        }
        let Explicit { owners, steps, starts, finals, .. } = &mut self.automaton;
        starts.extend(block.first.filter(|_| steps.is_empty() && finals.is_empty()));
        owners.append(&block.owners);
        finals.extend(&block.finals);
        let shared = |step: &Step| Step { label: block.shared_ids[step.label.index()], ..*step };
        steps.extend(block.steps.iter().map(shared));
        self.automaton.afford(budget).map_err(Halt::Limit)
    }

    fn interpret(
        self,
        content: &(impl Blocks + ?Sized),
        parse: impl Fn(Vec<u8>) -> Option<(Explicit, Diagnostics)>,
        budget: &Budget,
    ) -> Option<(Explicit, Diagnostics)> {
        let Whole { mut automaton, tails, first_lines } = self;
        automaton.finals.first()?;
        // In the sample, state n has the one line with tail n.
        let mut sample = Vec::new();
        for (index, tail) in tails.list.iter().enumerate() {
            sample.extend(index.to_string().bytes());
            if tail.is_move {
                sample.extend([tail.text[0]].into_iter().chain(index.to_string().bytes()));
            }
            sample.extend(&tail.text);
        }
        let (meaning, mut warnings) = parse(sample)?;
        let states = |is_move: bool| {
            let indices =
                tails.list.iter().enumerate().filter(move |(_, tail)| tail.is_move == is_move);
            indices.map(|(index, _)| StateId::new(index))
        };
        let as_expected = states(true).eq(meaning.owners.iter())
            && states(true).eq(meaning.steps.iter().map(|step| step.target))
            && states(false).eq(meaning.finals.iter().copied());
        as_expected.then_some(())?;
        automaton.labels = vec![None; tails.list.len()];
        for step in &meaning.steps {
            automaton.labels[step.target.index()] = meaning.labels[step.label.index()].clone();
        }
        if warnings.warnings() > 0 {
            warnings = parse(excerpt(content, &first_lines, budget)?)?.1;
        }
        Some((automaton, warnings))
    }
}

/// Those `lines` at their own line numbers, with blank ones between, for warnings to point into.
fn excerpt(
    content: &(impl Blocks + ?Sized),
    lines: &[Range<usize>],
    budget: &Budget,
) -> Option<Vec<u8>> {
    let length = lines.last()?.end;
    budget.check(Stage::Reading, 0, length).ok()?;
    let (mut start, mut kept, mut done) = (vec![0; length], Vec::new(), 0);
    content.read_at(0, &mut start)?;
    for line in lines {
        kept.extend(memchr::memchr_iter(b'\n', &start[done..line.start]).map(|_| b'\n'));
        kept.extend(&start[line.clone()]);
        done = line.end;
    }
    Some(kept)
}

/// The lines that start in one block. The tails carry over to the next block that it is used for.
#[derive(Default)]
struct Block {
    text: Vec<u8>,
    is_regular: bool,
    first: Option<StateId>,
    owners: Owners,
    steps: Vec<Step>,
    finals: Vec<StateId>,
    tails: Tails,
    shared_ids: Vec<LabelId>,
    /// The first line of each tail that has no shared id yet.
    first_lines: Vec<Range<usize>>,
    /// The short tails of recent lines, each packed with its kind.
    recent: Vec<([u64; 2], LabelId)>,
}

impl Block {
    fn scan(&mut self, content: &(impl Blocks + ?Sized), index: usize) -> Option<()> {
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
