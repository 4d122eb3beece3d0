---- MODULE Canvass ----
(* Paxos as it is programmed. A proposer takes in one promise at a time, and keeps only the latest vote. *)
EXTENDS Integers, FiniteSets
CONSTANTS Nodes, Callers, Choices, Last, Nothing
Terms == 1..Last

VARIABLES floor, latest, backed, stage, term, heard, top, favoured, calls, promises, offers, votes
node == <<floor, latest, backed>>
caller == <<stage, term, heard, top, favoured>>

Init == /\ floor = [n \in Nodes |-> 0] /\ latest = [n \in Nodes |-> 0] /\ backed = [n \in Nodes |-> Nothing]
        /\ stage = [c \in Callers |-> "rests"] /\ term = [c \in Callers |-> 0] /\ heard = [c \in Callers |-> {}]
        /\ top = [c \in Callers |-> 0] /\ favoured = [c \in Callers |-> Nothing]
        /\ calls = {} /\ promises = {} /\ offers = {} /\ votes = {}

IsMajority(S) == 2 * Cardinality(S) > Cardinality(Nodes)

Call(c, t) ==
  /\ t \notin calls /\ calls' = calls \cup {t}
  /\ stage' = [stage EXCEPT ![c] = "asks"] /\ term' = [term EXCEPT ![c] = t]
  /\ heard' = [heard EXCEPT ![c] = {}]
  /\ top' = [top EXCEPT ![c] = 0] /\ favoured' = [favoured EXCEPT ![c] = Nothing]
  /\ UNCHANGED <<node, promises, offers, votes>>

Promise(n, t) ==
  /\ t > floor[n] /\ floor' = [floor EXCEPT ![n] = t]
  /\ promises' = promises \cup {[from |-> n, term |-> t, last |-> latest[n], choice |-> backed[n]]}
  /\ UNCHANGED <<latest, backed, caller, calls, offers, votes>>

Hear(c, m) ==
  /\ stage[c] = "asks" /\ m.term = term[c]
  /\ heard' = [heard EXCEPT ![c] = @ \cup {m.from}]
  /\ top' = [top EXCEPT ![c] = IF m.last > @ THEN m.last ELSE @]
  /\ favoured' = [favoured EXCEPT ![c] = IF m.last > top[c] THEN m.choice ELSE @]
  /\ promises' = promises \ {m}
  /\ UNCHANGED <<node, stage, term, calls, offers, votes>>

Offer(c, v) ==
  /\ stage[c] = "asks" /\ IsMajority(heard[c]) /\ favoured[c] \in {Nothing, v}
  /\ stage' = [stage EXCEPT ![c] = "rests"]
  /\ offers' = offers \cup {[term |-> term[c], choice |-> v]}
  /\ UNCHANGED <<node, term, heard, top, favoured, calls, promises, votes>>

Vote(n, o) ==
  /\ o.term >= floor[n] /\ floor' = [floor EXCEPT ![n] = o.term]
  /\ latest' = [latest EXCEPT ![n] = o.term] /\ backed' = [backed EXCEPT ![n] = o.choice]
  /\ votes' = votes \cup {[from |-> n, term |-> o.term, choice |-> o.choice]}
  /\ UNCHANGED <<caller, calls, promises, offers>>

Next == \/ \E c \in Callers : \/ \E t \in Terms : Call(c, t)
                              \/ \E m \in promises : Hear(c, m)
                              \/ \E v \in Choices : Offer(c, v)
        \/ \E n \in Nodes : (\E t \in calls : Promise(n, t)) \/ \E o \in offers : Vote(n, o)

Won(v) == \E t \in Terms : IsMajority({n \in Nodes : [from |-> n, term |-> t, choice |-> v] \in votes})
Inv == \A v, w \in Choices : Won(v) /\ Won(w) => v = w
====
