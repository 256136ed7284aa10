//! What Linux says about memory and signals. Other systems have no such files, and say nothing.

use std::io::Read;
use std::path::Path;

/// The number after `key` in a file such as `/proc/meminfo`.
fn field(path: &Path, key: &str, radix: u32) -> Option<u64> {
    // These files claim to be empty, and would be read in many small steps.
    let mut text = String::with_capacity(1 << 12);
    std::fs::File::open(path).ok()?.read_to_string(&mut text).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    u64::from_str_radix(rest.split_whitespace().next()?, radix).ok()
}

/// The memory that this process has asked for and touched.
pub fn resident_bytes() -> Option<u64> {
    Some(field(Path::new("/proc/self/status"), "RssAnon:", 10)? << 10)
}

/// A bit for each signal that the process was told to ignore, as by `nohup`.
#[cfg(unix)]
pub fn ignored_signals() -> u64 {
    field(Path::new("/proc/self/status"), "SigIgn:", 16).unwrap_or(0)
}

/// The most memory that a command can safely take on the system whose files are under `root`.
pub fn safe_bytes(root: &Path) -> u64 {
    let machine =
        field(&root.join("proc/meminfo"), "MemTotal:", 10).map(|kibibytes| kibibytes << 10);
    // A growing table reserves more addresses than it touches, and each thread's heap takes some.
    let addresses = ["Max address space", "Max data size"]
        .map(|key| field(&root.join("proc/self/limits"), key, 10));
    let halves = machine.into_iter().chain(container_limits(root)).map(|bytes| bytes / 2);
    halves.chain(addresses.into_iter().flatten().map(|bytes| bytes / 4)).fold(u64::MAX, u64::min)
}

/// The limits of this process's control groups and of those around them, in both versions.
fn container_limits(root: &Path) -> Vec<u64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let mut limits = Vec::new();
    for line in groups.lines() {
        let (folder, files, group): (_, &[&str], _) =
            match line.splitn(3, ':').collect::<Vec<_>>()[..] {
                [_, "", group] => ("sys/fs/cgroup", &["memory.max", "memory.high"], group),
                [_, kinds, group] if kinds.split(',').any(|kind| kind == "memory") => {
                    ("sys/fs/cgroup/memory", &["memory.limit_in_bytes"], group)
                }
                _ => continue,
            };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            limits.extend(
                files
                    .iter()
                    .filter_map(|file| field(&root.join(folder).join(group).join(file), "", 10)),
            );
        }
    }
    limits
}

#[cfg(test)]
mod tests {
    use super::*;

    fn safe_with(files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in
            [("proc/meminfo", "MemTotal:  8000 kB\nMemFree: 1 kB\n")].iter().chain(files)
        {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        safe_bytes(root.path())
    }

    #[test]
    fn the_tightest_limit_around_the_process_counts() {
        assert_eq!(safe_with(&[]), 4000 << 10);
        let nested = [
            ("proc/self/cgroup", "0::/pod/box\n"),
            ("sys/fs/cgroup/pod/box/memory.max", "max\n"),
            ("sys/fs/cgroup/pod/memory.max", "600\n"),
            ("sys/fs/cgroup/other/memory.max", "2\n"),
        ];
        assert_eq!(safe_with(&nested), 300);
        // A container may see its own group as the root, under the host's name for it.
        let version_1 = [
            ("proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/1f\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "800\n"),
        ];
        assert_eq!(safe_with(&version_1), 400);
        let ulimit =
            "Max data size  unlimited  unlimited  bytes\nMax address space  400  900  bytes\n";
        assert_eq!(safe_with(&[("proc/self/limits", ulimit)]), 100);
    }
}
