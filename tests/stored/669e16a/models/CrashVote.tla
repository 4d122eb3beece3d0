------------------------------ MODULE CrashVote ------------------------------
(* One round of voting among processes that may crash, written with         *)
(* counters. A process waits for N - T votes, and keeps a value only if it  *)
(* has seen a majority for it.                                              *)
EXTENDS Naturals
CONSTANTS N, T
ASSUME N > 2 * T

Proc == 1 .. N
Bit == {0, 1}

VARIABLES bit, phase, cast, seen, crashes
vars == <<bit, phase, cast, seen, crashes>>

Init == /\ bit \in [Proc -> Bit]
        /\ phase = [p \in Proc |-> "vote"]
        /\ cast = [b \in Bit |-> 0]
        /\ seen = [p \in Proc |-> [b \in Bit |-> 0]]
        /\ crashes = 0

Enter(p, new) == phase' = [phase EXCEPT ![p] = new]

Vote(p) == /\ phase[p] = "vote"
           /\ Enter(p, "wait")
           /\ cast' = [cast EXCEPT ![bit[p]] = @ + 1]
           /\ UNCHANGED <<bit, seen, crashes>>

See(p) == \E b \in Bit :
    /\ phase[p] = "wait"
    /\ seen[p][b] < cast[b]
    /\ seen' = [seen EXCEPT ![p][b] = @ + 1]
    /\ UNCHANGED <<bit, phase, cast, crashes>>

Conclude(p) == /\ phase[p] = "wait"
               /\ seen[p][0] + seen[p][1] >= N - T
               /\ Enter(p, CASE 2 * seen[p][0] > N -> "zero"
                             [] 2 * seen[p][1] > N -> "one"
                             [] OTHER -> "unsure")
               /\ UNCHANGED <<bit, cast, seen, crashes>>

Crash(p) == /\ phase[p] \in {"vote", "wait"}
            /\ crashes < T
            /\ Enter(p, "crashed")
            /\ crashes' = crashes + 1
            /\ UNCHANGED <<bit, cast, seen>>

Work == \E p \in Proc : Vote(p) \/ See(p) \/ Conclude(p)
Next == Work \/ \E p \in Proc : Crash(p)
Spec == Init /\ [][Next]_vars /\ WF_vars(Work)

OneMajority == ~ \E p, q \in Proc : phase[p] = "zero" /\ phase[q] = "one"
Unanimity == (\A p \in Proc : bit[p] = 1) => \A p \in Proc : phase[p] \notin {"zero", "unsure"}
Termination == <>(\A p \in Proc : phase[p] \notin {"vote", "wait"})
=============================================================================
