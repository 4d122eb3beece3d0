//! Models with every kind of result, for the tests of the outputs.

use super::{Desk, ODD};

/// One property of each kind, on lines 12 to 19. `Spin` gets a run that loops.
pub const VOTE: &str = "ta Vote {
  shared votes;
  parameters N;
  assumptions { N >= 3; }
  locations { Idle; Voted; Done; Rest; Never; }
  inits { Idle == N; Voted == 0; Done == 0; Rest == 0; Never == 0; votes == 0; }
  rules {
    0: Idle -> Voted do { votes' == votes + 1; };
    1: Voted -> Done when (votes >= N);
    2: Done -> Rest; 3: Rest -> Done; }
  specifications {
    Safe: [](Never == 0);
    Broken: [](Done == 0);
    /* @expect violated */ Known: [](Voted == 0);
    /* @expect violated */ Mended: [](votes <= N);
    /* @witness */ Finishes: [](Done == 0);
    /* @witness */ Strays: [](Never == 0);
    Vacuous: N < 2 -> [](Done == 0);
    Spin: <>(Never != 0);
  }
}";

/// `Forged` is broken by one Byzantine message.
const ECHO: &str = "protocol Gullible
parameters N, F
assume N > 3*F
processes N, byzantine F
message Echo
process {
  input start: bool
  var accepted = false
  echo: upon start or received(Echo) >= 1 { broadcast Echo }
  accept: upon received(Echo) >= 2 { accepted = true }
}
property Forged: none(start) implies always none(accepted)
";

pub fn desk() -> Desk {
    Desk::new(&[("vote.ta", VOTE), ("echo.tav", ECHO), ("bad.ta", "ta Bad {\n  oops\n}"), (ODD, VOTE)])
}
