//! The default bound on memory.

use crate::Limits;

/// The library's default, or half of what the machine or its container has if that is less.
pub fn default_limit() -> u64 {
    let first_number = |path: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.split_whitespace().find_map(|field| field.parse::<u64>().ok())
    };
    let machine = first_number("/proc/meminfo").map(|kibibytes| kibibytes.saturating_mul(1024));
    let container = first_number("/sys/fs/cgroup/memory.max")
        .or_else(|| first_number("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    machine
        .into_iter()
        .chain(container)
        .map(|total| total / 2)
        .fold(Limits::default().max_memory, u64::min)
}
