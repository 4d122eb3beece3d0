---- MODULE Handover ----
(* A manager announces an order and may fail. Its deputy then announces the order again. *)
CONSTANT Workers

VARIABLES board, manager, deputy, pc, tries
vars == <<board, manager, deputy, pc, tries>>

Init == /\ board = "blank" /\ manager = "waiting" /\ deputy = "waiting"
        /\ pc = [w \in Workers |-> "new"]
        /\ tries = [w \in Workers |-> 0]

Announce == /\ manager = "waiting"
            /\ \A w \in Workers : pc[w] \in {"ready", "away"}
            /\ board' = "go" /\ manager' = "up"
            /\ UNCHANGED <<deputy, pc, tries>>

Fail == /\ manager = "up"
        /\ board' = "blank" /\ manager' = "down"
        /\ UNCHANGED <<deputy, pc, tries>>

TakeOver == /\ manager = "down" /\ deputy = "waiting"
            /\ board' = "go" /\ deputy' = "up"
            /\ UNCHANGED <<manager, pc, tries>>

Move(w, from, to) == pc[w] = from /\ pc' = [pc EXCEPT ![w] = to] /\ UNCHANGED <<board, manager, deputy>>

Work(w) == \/ Move(w, "new", "ready") /\ UNCHANGED tries
           \/ tries[w] = 0 /\ Move(w, "ready", "away") /\ tries' = [tries EXCEPT ![w] = 1]
           \/ Move(w, "away", "ready") /\ UNCHANGED tries
           \/ board = "go" /\ Move(w, "ready", "done") /\ UNCHANGED tries

Next == Announce \/ Fail \/ TakeOver \/ \E w \in Workers : Work(w)
Spec == Init /\ [][Next]_vars /\ WF_vars(Announce) /\ WF_vars(TakeOver) /\ \A w \in Workers : WF_vars(Work(w))

Finishes == <>(\A w \in Workers : pc[w] = "done")
====
