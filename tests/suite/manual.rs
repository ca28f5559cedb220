//! Runs the examples in the README and in docs/, and compares what they print.
//!
//! The `ssq` blocks of a page run as one script, and each is followed by an `output` block if it prints
//! anything. In a `console` block, each line that starts with `$` is a command, and its output follows.

use crate::common::{Folder, assert_file, files, project};

const BETWEEN: &str = "<<next block>>";

/// The page with every output as it should be, and the number of examples on it.
fn refreshed(page: &str) -> (String, usize) {
    let (folder, pieces): (_, Vec<&str>) = (Folder::new(), page.split("```").collect());
    let marker = format!("print(\"{BETWEEN}\")");
    let sources = pieces.iter().skip(1).step_by(2).filter_map(|block| block.strip_prefix("ssq\n"));
    let ran = folder.ssq(
        &["-e", ""].into_iter().chain(sources.flat_map(|source| ["-e", source, "-e", &marker])).collect::<Vec<_>>(),
    );
    assert_eq!(ran.err, "");
    let all = ran.ok();
    let mut outputs = all.split(BETWEEN).map(|output| output.trim_matches('\n'));
    let (mut fresh, mut examples, mut blocks) = (pieces[0].to_owned(), 0, pieces[1..].chunks(2).peekable());
    while let Some(&[block, mut after]) = blocks.next() {
        if block.starts_with("ssq\n") {
            after = blocks.next_if(|next| next[0].starts_with("output\n")).map_or(after, |next| next[1]);
            fresh += &format!("```{block}```");
            fresh.extend(
                outputs
                    .next()
                    .filter(|output| !output.is_empty())
                    .map(|output| format!("\n\n```output\n{output}\n```")),
            );
        } else if block.starts_with("console\n") {
            let run = |command: &str| {
                format!("$ {command}\n{}", folder.run("bash", &["-c", &format!("exec 2>&1; {command}")], b"").out)
            };
            fresh += &format!(
                "```console\n{}```",
                block.lines().filter_map(|line| line.strip_prefix("$ ")).map(run).collect::<String>()
            );
        } else {
            assert!(!block.starts_with("output") && !block.starts_with('\n'), "a block that nothing checks: {block}");
            fresh += &format!("```{block}```{after}");
            continue;
        }
        fresh += after;
        examples += 1;
    }
    (fresh, examples)
}

fn pages() -> impl Iterator<Item = (std::path::PathBuf, String)> {
    ["start", "guides", "reference", "systems", "internals"]
        .into_iter()
        .flat_map(|group| files(&format!("docs/{group}"), "md"))
        .chain([project("README.md")])
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
}

#[test]
fn every_example_prints_what_the_page_shows() {
    let mut examples = 0;
    for (path, page) in pages() {
        let (fresh, count) = refreshed(&page);
        assert_file(&path, &fresh);
        examples += count;
    }
    assert!(examples > 20);
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
    };
    prose.filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_and_every_page_has_a_link() {
    let (mut broken, mut reached) = (Vec::new(), vec![project("README.md").canonicalize().unwrap()]);
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').map_or((link, None), |(file, anchor)| (file, Some(anchor)));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(".").join(file) };
            let has =
                |anchor: &str| anchors(&std::fs::read_to_string(&target).unwrap()).iter().any(|own| own == anchor);
            match target.canonicalize() {
                Ok(target) if anchor.is_none_or(has) => reached.push(target),
                _ => broken.push(format!("{}: {link}", path.display())),
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    for (path, _) in pages() {
        assert!(reached.contains(&path.canonicalize().unwrap()), "nothing links to {}", path.display());
    }
}

#[test]
fn the_manual_shows_the_picture_that_draw_makes() {
    let folder = Folder::new();
    folder.plain("draw(first(enumerate(20) |> filter(reg == 6) |> maximize(ngens)), \"staircase.svg\")").ok();
    assert_file(&project("docs/images/staircase.svg"), &folder.read("staircase.svg"));
}
