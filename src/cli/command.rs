//! The commands, and the way from the arguments to an exit status.

use super::{
    allocator, bound, compile, draw, explore, lint, lsp, mutate, output, prove, recheck, setup, signals, synth, verify,
};
use crate::check::Status;
use crate::source::{Error, Exhausted, Limit, Stage, with_deep_stack};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use std::process::ExitCode;

/// Proves fault-tolerant distributed protocols for every number of processes, or shows the
/// smallest run that breaks them.
#[derive(Parser)]
#[command(name = "tav", after_help = EXIT_STATUS, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Log the search on standard error; -vv adds schemas, -vvv every query
    #[arg(short, long, global = true, action = clap::ArgAction::Count, display_order = 900)]
    verbose: u8,
}

const EXIT_STATUS: &str =
    "Exit status: 0 everything holds, 1 something is violated, 2 bad usage or input, 3 something is unknown.";

#[derive(Subcommand)]
enum Command {
    /// Decide the properties for all parameter values
    Verify(verify::Args),
    /// Print the threshold automaton as .ta
    Compile(compile::Args),
    /// Verify, and write proof obligations that another solver can check
    Prove(prove::Args),
    /// Check written proofs again, without the search
    Recheck(recheck::Args),
    /// Find the weakest condition on the parameters under which a property holds
    Bound(bound::Args),
    /// Find the values of the unknowns that make all properties hold
    Synth(synth::Args),
    /// Search one size exhaustively, with no solver
    Explore(explore::Args),
    /// Find rules that never fire and locations that no process reaches
    Lint(lint::Args),
    /// Weaken each guard in turn, and list the changes that no property notices
    Mutate(mutate::Args),
    /// Draw the automaton as SVG, DOT or Mermaid
    Draw(draw::Args),
    /// Serve an editor, on standard input and output
    Lsp(lsp::Args),
    #[command(flatten)]
    Setup(setup::Command),
}

pub fn command() -> clap::Command {
    static VERSION: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| format!("{} (Z3 {})", env!("CARGO_PKG_VERSION"), crate::smt::version()));
    Cli::command().version(VERSION.as_str())
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    allocator::prepare();
    let cli = Cli::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    if cli.verbose > 0 {
        let level =
            [tracing::Level::INFO, tracing::Level::DEBUG, tracing::Level::TRACE][usize::from(cli.verbose.min(3)) - 1];
        let timer = tracing_subscriber::fmt::time::uptime();
        tracing_subscriber::fmt()
            .with_max_level(level)
            .with_writer(std::io::stderr)
            .with_target(false)
            .with_timer(timer)
            .log_internal_errors(false)
            .init();
    }
    let finish = |result: Result<Status, Error>| {
        let status = result.inspect_err(output::error).unwrap_or_else(|error| Status::of(&error));
        signals::exit(status.code().into())
    };
    // That returns only if the system has no room for a stack.
    let _ = with_deep_stack(|| finish(run(cli.command)));
    finish(Err(Exhausted { limit: Limit::Memory, stage: Stage::Reading }.into()))
}

fn run(wanted: Command) -> Result<Status, Error> {
    // Those two print what they have so far.
    if !matches!(wanted, Command::Bound(_) | Command::Synth(_)) {
        signals::end_on_signals();
    }
    match wanted {
        Command::Verify(args) => verify::run(&args),
        Command::Compile(args) => compile::run(&args),
        Command::Prove(args) => prove::run(&args),
        Command::Recheck(args) => recheck::run(&args),
        Command::Bound(args) => bound::run(&args),
        Command::Synth(args) => synth::run(&args),
        Command::Explore(args) => explore::run(&args),
        Command::Lint(args) => lint::run(&args),
        Command::Mutate(args) => mutate::run(&args),
        Command::Lsp(args) => lsp::run(&args),
        Command::Draw(args) => draw::run(&args),
        Command::Setup(setup) => setup::run(&setup, command()),
    }
}
