//! What the system allows this process: memory and threads, as the kernel, a control group and Slurm tell them.
//!
//! The sources are `/proc`, `/sys/fs/cgroup` and the environment, and on Windows and macOS a system call. Where one
//! is missing, it sets no bound.

use std::path::Path;

/// The memory that is assumed where the system does not tell.
const USUAL_MEMORY: u64 = 8 << 30;

/// The address space that one more thread takes: its stack, and the 64 MiB that glibc sets aside for its heap.
const THREAD_ADDRESSES: u64 = 70 << 20;

/// What one more thread takes of `ulimit -d`, which counts its stack but not the heap that is only set aside.
const THREAD_DATA: u64 = 6 << 20;

/// Where the facts come from. A test puts its own in place of the system's.
pub(super) struct Allowance<'a> {
    file: &'a dyn Fn(&Path) -> Option<String>,
    variable: &'a dyn Fn(&str) -> Option<String>,
    /// The free memory in bytes, on a system that has no `/proc`.
    free_memory: fn() -> Option<u64>,
}

#[cfg(any(windows, target_os = "macos"))]
fn free_memory() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    // A call that has failed leaves 0.
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(not(any(windows, target_os = "macos")))]
fn free_memory() -> Option<u64> {
    None
}

/// The number that follows `label`. There is none after a limit that is "unlimited".
fn number_after(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

impl Allowance<'_> {
    pub(super) const OF_THIS_PROCESS: Allowance<'static> = Allowance {
        file: &|path| std::fs::read_to_string(path).ok(),
        variable: &|name| std::env::var(name).ok(),
        free_memory,
    };

    fn read(&self, path: &str) -> String {
        (self.file)(Path::new(path)).unwrap_or_default()
    }

    /// Slurm writes 0 for "no bound".
    fn positive(&self, variable: &str) -> Option<u64> {
        (self.variable)(variable)?.trim().parse().ok().filter(|&number| number > 0)
    }

    /// The least of the free memory, the process's resource limits, its control groups' limits and Slurm's grant.
    pub(super) fn memory(&self) -> usize {
        let kibibytes_free = number_after(&self.read("/proc/meminfo"), "MemAvailable:");
        let free = kibibytes_free.map(|kibibytes| kibibytes.saturating_mul(1024)).or_else(self.free_memory);
        let [addresses, data] = self.resource_limits();
        let bounds = [free, addresses, data, self.control_group_memory(), self.slurm_memory()];
        bounds.into_iter().flatten().min().unwrap_or(USUAL_MEMORY).try_into().unwrap_or(usize::MAX)
    }

    /// `ulimit -v` and `ulimit -d`, in bytes.
    fn resource_limits(&self) -> [Option<u64>; 2] {
        let limits = self.read("/proc/self/limits");
        ["Max address space", "Max data size"].map(|label| number_after(&limits, label))
    }

    fn slurm_memory(&self) -> Option<u64> {
        let cpus = self.positive("SLURM_CPUS_PER_TASK").or_else(|| self.positive("SLURM_CPUS_ON_NODE")).unwrap_or(1);
        let by_cpu = self.positive("SLURM_MEM_PER_CPU").map(|mebibytes| mebibytes.saturating_mul(cpus));
        let mebibytes = self.positive("SLURM_MEM_PER_NODE").into_iter().chain(by_cpu).min()?;
        Some(mebibytes.saturating_mul(1 << 20))
    }

    /// The least limit of the process's groups and of all groups above them. Past `memory.high` a process is not
    /// killed, but is slowed almost to a halt.
    fn control_group_memory(&self) -> Option<u64> {
        let mut limits = Vec::new();
        for line in self.read("/proc/self/cgroup").lines() {
            let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
            let (root, files): (&str, &[&str]) = if controllers.is_empty() {
                ("/sys/fs/cgroup", &["memory.max", "memory.high"])
            } else if controllers.split(',').any(|controller| controller == "memory") {
                ("/sys/fs/cgroup/memory", &["memory.limit_in_bytes"])
            } else {
                continue;
            };
            for group in Path::new(group.trim_start_matches('/')).ancestors() {
                let texts = files.iter().filter_map(|file| (self.file)(&Path::new(root).join(group).join(file)));
                limits.extend(texts.filter_map(|text| text.trim().parse::<u64>().ok()));
            }
        }
        limits.into_iter().min()
    }

    /// The number of threads to use, given those and the memory that were asked for. `None` stands for all cores,
    /// which take a while to count.
    pub(super) fn threads(&self, asked: Option<usize>, memory: Option<usize>) -> Option<usize> {
        let granted = self.positive("SLURM_CPUS_PER_TASK").filter(|_| asked.is_none());
        // A failed allocation aborts the process, so threads take at most half of what the memory limit leaves over.
        let fitting = |limit: u64, each: u64| {
            let heap = memory.map_or(limit / 2, |bytes| bytes as u64);
            (limit.saturating_sub(heap) / 2 / each).max(1)
        };
        let [addresses, data] = self.resource_limits();
        let bounds = [
            granted,
            addresses.map(|limit| fitting(limit, THREAD_ADDRESSES)),
            data.map(|limit| fitting(limit, THREAD_DATA)),
        ];
        let Some(most) = bounds.into_iter().flatten().min() else { return asked };
        let wanted = asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        Some(wanted.min(most.try_into().unwrap_or(usize::MAX)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Asks a question of a system that has just these files and variables.
    fn given<T>(facts: &[(&str, &str)], ask: impl Fn(&Allowance) -> T) -> T {
        let find = |name: &str| facts.iter().find(|fact| fact.0 == name).map(|fact| fact.1.to_owned());
        ask(&Allowance {
            file: &|path| find(&path.to_str()?.replace('\\', "/")),
            variable: &find,
            free_memory: || Some(123),
        })
    }

    #[test]
    fn memory_is_the_least_bound_of_any_group_above_the_process() {
        let mut facts = vec![
            ("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n"),
            ("/proc/self/cgroup", "4:cpu,memory:/old\n0::/jobs/7\n"),
            ("/sys/fs/cgroup/jobs/7/memory.high", "max\n"),
        ];
        assert_eq!(given(&facts, |system| system.memory()), 8_192_000);
        for (file, limit) in [
            ("/sys/fs/cgroup/jobs/7/memory.max", "7000"),
            ("/sys/fs/cgroup/jobs/memory.high", "6000"),
            ("/sys/fs/cgroup/memory/old/memory.limit_in_bytes", "5000"),
        ] {
            facts.push((file, limit));
            assert_eq!(given(&facts, |system| system.memory()).to_string(), limit);
        }
    }

    #[test]
    fn without_proc_the_system_is_asked() {
        assert_eq!(given(&[], |system| system.memory()), 123);
    }

    #[test]
    fn slurm_sets_the_default_number_of_threads_and_ulimit_the_most() {
        let slurm = [("SLURM_CPUS_PER_TASK", "1")];
        assert_eq!(given(&[], |system| system.threads(None, None)), None);
        assert_eq!(given(&slurm, |system| system.threads(None, None)), Some(1));
        assert_eq!(given(&slurm, |system| system.threads(Some(16), None)), Some(16));
        let ulimit = [("/proc/self/limits", "Max data size unlimited\nMax address space 1024000000 1024000000 bytes")];
        assert_eq!(given(&ulimit, |system| system.threads(Some(16), None)), Some(3));
        assert_eq!(given(&ulimit, |system| system.threads(Some(16), Some(2 << 30))), Some(1));
    }
}
