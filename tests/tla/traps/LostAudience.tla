---- MODULE LostAudience ----
\* Only Byzantine processes send to the clients, and those count the messages.
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANT P, Faulty, Clients, V
ASSUME Faulty \subseteq P /\ P \cap Clients = {}
Good == P \ Faulty
VARIABLES msgs, pc
Init == msgs = {} /\ pc = [p \in Good \cup Clients |-> "a"]
Next == \/ \E p \in Good, x \in V : pc[p] = "a" /\ msgs' = msgs \cup {[s |-> p, d |-> q, v |-> x] : q \in P} /\ pc' = [pc EXCEPT ![p] = "b"]
        \/ \E p \in Faulty, q \in Clients, x \in V : msgs' = msgs \cup {[s |-> p, d |-> q, v |-> x]} /\ UNCHANGED pc
        \/ \E c \in Clients : Cardinality({m \in msgs : m.d = c}) >= 2 /\ pc' = [pc EXCEPT ![c] = "bad"] /\ UNCHANGED msgs
Inv == \A c \in Clients : pc[c] # "bad"
====
