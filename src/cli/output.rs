//! Standard output, standard error, the progress bar, and files that are written whole or not at all.

use super::signals;
use crate::check::Model;
use crate::source::Error;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<(), Error> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nobody left to tell.
pub fn note(text: &str) {
    let _ = anstream::stderr().lock().write_all(text.as_bytes());
}

/// Writes to standard error, with no need for memory.
pub fn last_words(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

pub fn error(error: &Error) {
    note(&error.all().map(|each| format!("{}\n", each.render())).collect::<String>());
}

/// Writes to the file, or else to standard output.
pub fn deliver(path: Option<&Path>, text: &str) -> Result<(), Error> {
    path.map_or_else(|| print(text), |path| write_file(path, text))
}

/// Replaces the file in one step, so that nobody sees half of it.
pub fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    let write = || -> std::io::Result<()> {
        let path = &path.canonicalize().unwrap_or_else(|_| path.into());
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe, such as /dev/stdout, must not be replaced.
            return std::fs::write(path, text);
        }
        let _writing = signals::hold();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new()
            .prefix(".tav")
            .make_in(folder, |temporary| std::fs::File::create_new(temporary))?;
        existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        file.write_all(text.as_bytes())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|cause| Error::new(format!("cannot write the file: {cause}")).in_file(&path.display().to_string()))
}

/// A bar for `total` pieces of work, or a spinner. It shows only on a terminal, and not among logs.
pub fn progress(total: Option<usize>) -> ProgressBar {
    if !std::io::stderr().is_terminal() || tracing::enabled!(tracing::Level::INFO) {
        return ProgressBar::hidden();
    }
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total as u64), "{spinner} {bar:24} {pos}/{len} {elapsed} {wide_msg}"),
        None => (ProgressBar::new_spinner(), "{spinner} {elapsed} {wide_msg}"),
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the template is well formed"));
    bar.enable_steady_tick(std::time::Duration::from_millis(120));
    bar
}

/// Refuses an output that would replace the model it is made from.
pub fn spare_input(input: &Path, output: Option<&Path>) -> Result<(), Error> {
    match output.and_then(|output| output.canonicalize().ok()) {
        Some(output) if input.canonicalize().is_ok_and(|input| input == output) => {
            Err(Error::new("the output would overwrite this model").in_file(&input.display().to_string()))
        }
        _ => Ok(()),
    }
}

/// Refuses a place for a page or a drawing that is a slip, as in `--report a.ta b.ta`.
pub fn check_destination(path: &Path) -> Result<(), Error> {
    let refuse = |cause| Err(Error::new(cause).in_file(&path.display().to_string()).with_help("name another file"));
    if path.is_dir() {
        refuse("the output must be a file, and this is a directory")
    } else if is_or_leads_to(path, Model::is_named_like_one) {
        refuse("the output must not take the place of a model")
    } else if path.ancestors().skip(1).any(Path::is_file) {
        refuse("the output cannot be written: a part of its path is a file, and not a directory")
    } else {
        Ok(())
    }
}

/// Whether the path passes the test, or a link takes it to one that does.
pub fn is_or_leads_to(path: &Path, test: fn(&Path) -> bool) -> bool {
    test(path) || path.canonicalize().is_ok_and(|real| test(&real))
}
