--------------------------- MODULE EchoBroadcast ---------------------------
(* Reliable broadcast by echoes, after Srikanth and Toueg. Each process has *)
(* a set of the senders that it has heard, and takes in one at a time. The  *)
(* last F processes are Byzantine: anyone may hear them at any time.        *)
EXTENDS Naturals, FiniteSets
CONSTANTS N, T, F
ASSUME N > 3 * T /\ T >= F

Good == 1 .. (N - F)
Bad == (N - F + 1) .. N

VARIABLES started, echoed, heard, accepted
vars == <<started, echoed, heard, accepted>>

Init == /\ started \in SUBSET Good
        /\ echoed = {}
        /\ heard = [p \in Good |-> {}]
        /\ accepted = [p \in Good |-> FALSE]

Hear(p, senders) == \E q \in senders :
    /\ heard' = [heard EXCEPT ![p] = @ \cup {q}]
    /\ UNCHANGED <<started, echoed, accepted>>

Echo(p) == /\ p \in started \/ Cardinality(heard[p]) >= T + 1
           /\ echoed' = echoed \cup {p}
           /\ UNCHANGED <<started, heard, accepted>>

Accept(p) == /\ Cardinality(heard[p]) >= N - T
             /\ accepted' = [accepted EXCEPT ![p] = TRUE]
             /\ UNCHANGED <<started, echoed, heard>>

Next == \E p \in Good : Hear(p, echoed \cup Bad) \/ Echo(p) \/ Accept(p)
Spec == /\ Init
        /\ [][Next]_vars
        /\ \A p \in Good : WF_vars(Hear(p, echoed) \/ Echo(p) \/ Accept(p))

OnlyWhatWasSent == \A p \in Good : heard[p] \subseteq echoed \cup Bad
Unforgeability == started = {} => [](\A p \in Good : ~accepted[p])
Correctness == started = Good => \A p \in Good : <>accepted[p]
Relay == (\E p \in Good : accepted[p]) ~> (\A p \in Good : accepted[p])
=============================================================================
