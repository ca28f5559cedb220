//! What only Unix has: signals, links, owners, resource limits, and the environment of a batch system.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use nix::sys::signal::Signal;

use crate::common::{BINARY, Folder, Ran, project, wait_for_end, wait_until};

fn shell(folder: &Folder, line: &str) -> Ran {
    folder.run("bash", &["-c", line], b"")
}

fn send(signal: &str, child: &Child) {
    shell(&Folder::new(), &format!("kill -{signal} {}", child.id())).ok();
}

/// Starts a program, and waits for its first line.
fn started(folder: &Folder, program: &str, arguments: &[&str]) -> Child {
    let mut command = folder.command(program, arguments);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn after_ctrl_c_a_script_dies_of_the_signal() {
    for work in [
        &["-e", "count(enumerate(1000, PP(6)))"][..],
        &["-e", "f(k) = if k == 0 then 0 else f(k-1) + f(k-1); f(99)"],
        &["-e", "[7^2000000 / 3^2000000 for k in 1..99]"],
        &["-"],
    ] {
        let folder = Folder::new();
        let mut child = started(&folder, BINARY, &[&["-e", "1"], work].concat());
        let _open_input = child.stdin.take();
        send("INT", &child);
        assert_eq!(wait_for_end(&mut child).signal(), Some(2), "{work:?}");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let folder = Folder::new();
    let mut child = started(&folder, "bash", &["-c", "trap '' INT HUP; exec ssq -e 1 -"]);
    send("INT", &child);
    send("HUP", &child);
    child.stdin.take().unwrap().write_all(b"count(enumerate(60, PP(3)))").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

fn assert_dies_and_leaves_nothing(saved: &str, signal: Signal) {
    let folder = Folder::new();
    // Some of the signals would leave a core file.
    let line = format!("ulimit -c 0; exec ssq -e 'save({saved}, \"s.csv\")'");
    let mut child = folder.command("bash", &["-c", &line]).stderr(Stdio::null()).spawn().unwrap();
    wait_until("the temporary file is there", || !folder.names().is_empty());
    send(&(signal as i32).to_string(), &child);
    assert_eq!(wait_for_end(&mut child).signal(), Some(signal as i32), "{saved}");
    assert!(folder.names().is_empty(), "{saved}: {signal}");
}

#[test]
fn a_signal_to_end_removes_the_temporary_file() {
    use Signal::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU};
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU] {
        assert_dies_and_leaves_nothing("enumerate(100, PP(3))", signal);
    }
    // This save is within one huge power for a while, which cannot be cancelled.
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        assert_dies_and_leaves_nothing("enumerate(9, PP(3)) |> map(7^(2000000 + reg))", signal);
    }
}

#[test]
fn a_save_follows_links_that_lead_to_no_file_yet() {
    let folder = Folder::new();
    folder.write("results/.keep", "");
    symlink("results/latest.txt", folder.path("link.txt")).unwrap();
    symlink("new.txt", folder.path("results/latest.txt")).unwrap();
    folder.plain("save(3, \"link.txt\")").ok();
    assert_eq!(folder.read("results/new.txt"), "3\n");

    symlink("loop.txt", folder.path("loop.txt")).unwrap();
    assert!(folder.plain("save(3, \"loop.txt\")").refused().contains("symbolic links"));
    assert!(["link.txt", "results/latest.txt", "loop.txt"].iter().all(|name| folder.path(name).is_symlink()));
}

#[test]
fn a_save_keeps_the_owner_and_the_group() {
    let folder = Folder::new();
    folder.write("shared.txt", "old");
    let path = folder.path("shared.txt");
    // Root may give the file to anyone, and another user may choose the last of its own groups.
    if chown(&path, Some(4321), Some(8765)).is_err() {
        let group = shell(&folder, "id -G").ok().split_whitespace().last().unwrap().parse().unwrap();
        chown(&path, None, Some(group)).unwrap();
    }
    let owners = || path.metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owners();
    folder.plain("save(3, \"shared.txt\")").ok();
    assert_eq!((folder.read("shared.txt").as_str(), owners()), ("3\n", before));
}

#[test]
#[ignore = "needs strace"]
fn a_save_syncs_the_file_then_renames_it_then_syncs_the_folder() {
    let folder = Folder::new();
    folder.write("results/.keep", "");
    let trace = shell(&folder, "strace -qq -y -e trace=fsync,/^rename ssq -e 'save(3, \"results/a.txt\")' 2>&1").ok();
    let [file, rename, parent] = trace.lines().collect::<Vec<_>>()[..] else { panic!("{trace}") };
    assert!(file.contains(".tmp>") && rename.contains("a.txt") && parent.contains("/results>"), "{trace}");
}

#[test]
#[ignore = "needs strace"]
fn a_save_survives_a_file_system_that_cannot_sync_but_not_a_sync_that_fails() {
    let folder = Folder::new();
    let save = |value: u32, error: &str| {
        let line = format!("strace -o /dev/null -e inject=fsync:error={error} ssq -e 'save({value}, \"a.txt\")'");
        shell(&folder, &line)
    };
    save(1, "EINVAL").ok();
    save(2, "EOPNOTSUPP").ok();
    assert!(save(3, "EIO").refused().contains("cannot write a.txt"));
    assert_eq!(folder.read("a.txt"), "2\n");
    assert_eq!(folder.names(), ["a.txt"]);
}

#[cfg(target_os = "linux")]
#[test]
fn under_ulimit_many_threads_finish_what_one_finishes() {
    let line = "ulimit -v 1000000; ssq --threads 16 -e 'count(list(enumerate(52, PP(3))))'";
    assert_eq!(shell(&Folder::new(), line).ok(), "578811\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_recursion_that_gets_no_stack_is_an_error_and_no_crash() {
    let folder = Folder::new();
    folder.write("deep.ssq", format!("f(k) = if k == 0 then 0 else {}f(k - 1); f(19000)", "- ".repeat(5000)));
    assert!(shell(&folder, "ulimit -v 400000; ssq deep.ssq").refused().contains("memory limit"));
}

#[test]
fn the_memory_limit_follows_slurm_or_a_share_of_it() {
    let folder = Folder::new();
    for (variables, flags, limit) in [
        ("SLURM_MEM_PER_NODE=40", "", "20 MiB"),
        ("SLURM_MEM_PER_CPU=12", "", "6 MiB"),
        ("SLURM_MEM_PER_CPU=12 SLURM_CPUS_PER_TASK=3", "", "18 MiB"),
        ("SLURM_MEM_PER_NODE=40", "--memory 1/8", "5 MiB"),
        ("SLURM_MEM_PER_NODE=40", "--memory 75%", "30 MiB"),
    ] {
        let line = format!("unset ${{!SLURM_@}}; {variables} ssq {flags} -e 'list(enumerate(100, PP(3)))'");
        let message = shell(&folder, &line).refused();
        assert!(message.contains(&format!("memory limit of {limit}")), "{line}: {message}");
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_jobs_of_parallel_share_half_of_the_memory() {
    let folder = Folder::new();
    folder.write("parallel.sh", std::fs::read(project("examples/cluster/parallel.sh")).unwrap());
    folder.write("search.ssq", "list(enumerate(100, PP(3)))");
    let cores: u32 = shell(&folder, "parallel --number-of-threads").ok().trim().parse().unwrap();
    let errors = shell(&folder, "SLURM_MEM_PER_NODE=33 bash parallel.sh").err;
    let limit = format!("memory limit of {} MiB", 33 / (2 * cores.min(8)));
    assert_eq!(errors.matches(&limit).count(), 8, "{errors}");
}
