---------------------------- MODULE AtomicCommit ----------------------------
(* Two-phase commit in PlusCal's P syntax: any number of participants, and  *)
(* one coordinator, whose verdict all can read.                             *)
CONSTANT Participants

(* --algorithm AtomicCommit
variables ballots = {}, verdict = "open";

fair process participant \in Participants
  variables willing \in BOOLEAN, outcome = "open";
begin
  vote:  ballots := ballots \cup {<<self, willing>>};
         if ~willing then
           outcome := "abort";
           goto Done;
         end if;
  learn: await verdict # "open";
         outcome := verdict;
end process;

fair process coordinator = "coordinator"
begin
  judge: either
           await \A p \in Participants : <<p, TRUE>> \in ballots;
           verdict := "commit";
         or
           await \E p \in Participants : <<p, FALSE>> \in ballots;
           verdict := "abort";
         end either;
end process;
end algorithm; *)

Consistency == \A p, q \in Participants : <<outcome[p], outcome[q]>> # <<"commit", "abort">>
Unanimity == verdict = "commit" => \A p \in Participants : willing[p]
=============================================================================
