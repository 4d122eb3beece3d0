//! Runs the examples of the manual, and follows its links.

use std::path::Path;
use std::process::Command;

/// The language and the lines of each fenced block.
fn blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| (block.lines().next().unwrap_or_default(), block.lines().skip(1).collect())).collect()
}

/// The verdicts without their statistics. Which run is shown depends on the version of the solver.
fn verdicts<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let is_verdict = |line: &&str| ["holds ", "violated ", "unknown "].iter().any(|word| line.trim().starts_with(word));
    let words = |line: &str| line.split(" (").next().unwrap_or(line).split_whitespace().collect::<Vec<_>>().join(" ");
    lines.filter(is_verdict).map(words).collect()
}

/// Runs a command line in which double quotes keep words together.
fn tav(folder: &Path, arguments: &str) -> (String, Option<i32>) {
    let words = |(index, part): (usize, &str)| match index % 2 {
        0 => part.split_whitespace().map(String::from).collect(),
        _ => vec![part.to_owned()],
    };
    let arguments = arguments.split('"').enumerate().flat_map(words);
    let output = Command::new(env!("CARGO_BIN_EXE_tav")).args(arguments).current_dir(folder).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.code())
}

/// Follows a page as its reader would, and says how many commands that took.
fn follow(page: &str) -> usize {
    let (folder, mut protocol, mut commands) = (tempfile::tempdir().unwrap(), String::new(), 0);
    let (mut names, mut name) = (page.split("Save this as `").skip(1).filter_map(|rest| rest.split('`').next()), "");
    for (language, lines) in blocks(page) {
        match (language, &lines[..]) {
            ("tav", _) => (protocol, name) = (lines.join("\n"), names.next().unwrap()),
            ("diff", [old, new]) => {
                assert!(protocol.contains(&old[1..]), "{old}");
                protocol = protocol.replace(&old[1..], &new[1..]);
            }
            ("console", _) => {
                std::fs::write(folder.path().join(name), &protocol).unwrap();
                for session in lines.join("\n").split("$ tav ").skip(1) {
                    let (shown, status) = session.split_once("$ echo $?").unwrap_or((session, "0"));
                    let (output, code) = tav(folder.path(), shown.lines().next().unwrap());
                    assert_eq!(verdicts(output.lines()), verdicts(shown.lines()), "{session}");
                    assert_eq!(code, status.trim().parse().ok(), "{session}");
                    commands += 1;
                }
            }
            _ => assert_eq!(language, "text"),
        }
    }
    commands
}

#[test]
fn the_guides_do_what_they_say() {
    assert!(follow(include_str!("../../docs/tutorial.md")) >= 12);
    assert!(follow(include_str!("../../docs/progress.md")) >= 2);
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |line: &str| {
        let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        Some(title.replace(|c: char| !c.is_alphanumeric() && c != '-', ""))
    };
    let folders = ["", "docs", "docs/algorithms", "paper-notes", "smt"].map(super::repository);
    let files = folders.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path());
    let mut links = 0;
    for page in files.filter(|path| path.extension().is_some_and(|it| it == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|it| !it.contains("://"))
        {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_section =
                || std::fs::read_to_string(&target).unwrap().lines().filter_map(anchor).any(|it| it == section);
            assert!(target.exists() && (section.is_empty() || has_section()), "{}: {link}", page.display());
            links += 1;
        }
    }
    assert!(links > 100);
}

#[test]
fn the_example_in_the_reference_holds() {
    let folder = tempfile::tempdir().unwrap();
    let (_, lines) = &blocks(include_str!("../../docs/language.md"))[0];
    std::fs::write(folder.path().join("example.tav"), lines.join("\n")).unwrap();
    let (output, code) = tav(folder.path(), "verify example.tav --deny-warnings");
    assert_eq!((verdicts(output.lines()).len(), code), (2, Some(0)), "{output}");
}

#[test]
fn a_counterexample_says_who_received_what_from_whom() {
    let command =
        "explore automata/broken/bracha-no-amplification.tav --spec Totality --param N=4 --param T=1 --param F=1";
    let (output, code) = tav(Path::new(env!("CARGO_MANIFEST_DIR")), command);
    assert_eq!(code, Some(1));
    for words in ["faulty: p4", "the sender is p4, which is Byzantine", "from p4", "deliver(", "delivered = none"] {
        assert!(output.contains(words), "no `{words}` in\n{output}");
    }
}
