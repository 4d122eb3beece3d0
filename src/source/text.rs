//! Words for messages, and users' text made safe to show and to name files by.

/// A stand-in for a character that would steer a terminal or start a line in a log.
pub(super) fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        '\u{2028}' | '\u{2029}' => char::REPLACEMENT_CHARACTER,
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}

/// Users' text, such as a file name, made safe for one line of a terminal, a log or a comment.
pub fn printable(text: &str) -> String {
    // GitHub's runner obeys lines that start with `::`, and `##[` anywhere.
    let text = text.chars().map(visible).collect::<String>().replace("##[", "## [");
    if text.trim_start().starts_with("::") { format!("\\{text}") } else { text }
}

/// The start of users' text, with `_` for whatever is not safe in a file's name on every system.
pub fn file_stem(text: &str) -> String {
    text.chars().take(80).map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = Some(name.to_lowercase()).filter(|name| name.len() <= 100)?;
    let distance = |other: &str| strsim::osa_distance(&name, &other.to_lowercase());
    let near = candidates.into_iter().filter(|other| other.len() <= 100).map(|other| (distance(other), other));
    near.min().filter(|&(distance, _)| distance <= (name.len() + 1) / 3).map(|(_, other)| other)
}

/// `1 process`, `2 processes`.
pub fn count<N: std::fmt::Display + PartialEq + From<u8>>(n: N, one: &str, many: &str) -> String {
    format!("{n} {}", if n == N::from(1) { one } else { many })
}
