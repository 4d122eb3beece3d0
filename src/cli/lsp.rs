//! `tav lsp`.

use super::args::SearchArgs;
use crate::check::Status;
use crate::source::Error;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 the editor has shut the server down, 1 it has left without that, 2 bad usage or input."
)]
pub struct Args {
    #[command(flatten)]
    search: SearchArgs,

    /// Some editors pass this. There is no other way to talk to the server
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: &Args) -> Result<Status, Error> {
    crate::lsp::serve(args.search.options(), args.search.threads()?)
}
