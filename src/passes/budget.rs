//! Bounds on states, memory and time.

use std::time::{Duration, Instant};

/// No stage may hold more than this. It keeps every array of 4-byte ids below 2^32 entries.
pub const MAX_STAGE_BYTES: u64 = 15 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Reading,
    Building,
    Determinizing,
    Minimizing,
    Intersecting,
    Comparing,
    Running,
    Writing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States(u64),
    Memory(u64),
    Time(Duration),
}

/// What an automaton or a search takes. Sums saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub states: u64,
    pub bytes: u64,
}

impl Size {
    pub fn new(states: usize, bytes: usize) -> Size {
        Size { states: states as u64, bytes: bytes as u64 }
    }

    pub fn plus(self, other: Size) -> Size {
        Size {
            states: self.states.saturating_add(other.states),
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }

    pub fn times(self, count: u64) -> Size {
        Size { states: self.states.saturating_mul(count), bytes: self.bytes.saturating_mul(count) }
    }

    pub fn max(self, other: Size) -> Size {
        Size { states: self.states.max(other.states), bytes: self.bytes.max(other.bytes) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitReached {
    pub stage: Stage,
    pub limit: Limit,
    pub size: Size,
}

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    max_states: u64,
    max_bytes: u64,
    timeout: Option<(Instant, Duration)>,
}

impl Budget {
    /// The clock starts now.
    pub fn new(max_states: Option<u64>, max_bytes: u64, timeout: Option<Duration>) -> Self {
        Budget {
            max_states: max_states.unwrap_or(u64::MAX),
            max_bytes: max_bytes.min(MAX_STAGE_BYTES),
            timeout: timeout.map(|timeout| (Instant::now(), timeout)),
        }
    }

    /// The same budget, with no more than `states` states.
    pub fn ration(&self, states: u64) -> Budget {
        Budget { max_states: self.max_states.min(states), ..*self }
    }

    pub fn max_bytes(&self) -> u64 {
        self.max_bytes
    }

    /// Whether `stage` may go on while it holds this much.
    #[inline]
    pub fn check(&self, stage: Stage, states: usize, bytes: usize) -> Result<(), LimitReached> {
        self.afford(stage, Size::new(states, bytes))
    }

    #[inline]
    pub fn afford(&self, stage: Stage, size: Size) -> Result<(), LimitReached> {
        let limit = match self.timeout {
            _ if size.states > self.max_states => Limit::States(self.max_states),
            _ if size.bytes > self.max_bytes => Limit::Memory(self.max_bytes),
            Some((start, timeout)) if start.elapsed() >= timeout => Limit::Time(timeout),
            _ => return Ok(()),
        };
        Err(LimitReached { stage, limit, size })
    }
}
