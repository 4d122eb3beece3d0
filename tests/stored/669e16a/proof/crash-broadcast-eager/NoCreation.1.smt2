; Obligation 1 of 1 for NoCreation: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_crashed_not_sent_Relay@0 Int) (assert (>= loc_not_crashed_not_sent_Relay@0 0))
(assert (>= loc_not_crashed_not_sent_Relay@0 N))
(assert (>= N loc_not_crashed_not_sent_Relay@0))

; To break the property, here: loc_start == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 0))
(declare-const loc_not_crashed_not_sent_Relay->loc_crashed.1@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_crashed.1@1 0))
(declare-const loc_sent_Relay_delivered->loc_crashed_sent_Relay_delivered.4@1 Int) (assert (>= loc_sent_Relay_delivered->loc_crashed_sent_Relay_delivered.4@1 0))
(define-fun group.1@1 () Int (+ loc_not_crashed_not_sent_Relay->loc_crashed.1@1 loc_sent_Relay_delivered->loc_crashed_sent_Relay_delivered.4@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_not_crashed_not_sent_Relay@1 Int) (assert (>= loc_not_crashed_not_sent_Relay@1 0))
(assert (= (+ loc_not_crashed_not_sent_Relay@1 loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 loc_not_crashed_not_sent_Relay->loc_crashed.1@1) loc_not_crashed_not_sent_Relay@0))
(declare-const loc_sent_Relay_delivered@1 Int) (assert (>= loc_sent_Relay_delivered@1 0))
(assert (= (+ loc_sent_Relay_delivered@1 loc_sent_Relay_delivered->loc_crashed_sent_Relay_delivered.4@1) loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1))
(declare-const loc_crashed@1 Int) (assert (>= loc_crashed@1 0))
(assert (= loc_crashed@1 loc_not_crashed_not_sent_Relay->loc_crashed.1@1))
(declare-const loc_crashed_sent_Relay_delivered@1 Int) (assert (>= loc_crashed_sent_Relay_delivered@1 0))
(assert (= loc_crashed_sent_Relay_delivered@1 loc_sent_Relay_delivered->loc_crashed_sent_Relay_delivered.4@1))
(declare-const n_Relay@1 Int) (assert (>= n_Relay@1 0))
(assert (= n_Relay@1 loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1))
(declare-const n_crashed@1 Int) (assert (>= n_crashed@1 0))
(assert (= n_crashed@1 group.1@1))

; The guard n_Relay >= 1
(assert (=> (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 1) (>= n_Relay@1 2)))

; The guard n_crashed < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; To break the property, here: loc_sent_Relay_delivered != 0 || loc_crashed_sent_Relay_delivered != 0
(assert (>= (+ loc_sent_Relay_delivered@1 loc_crashed_sent_Relay_delivered@1) 1))

; Atom 0 is n_Relay >= 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.after@1 () Bool (>= n_Relay@1 1))
(declare-const flip.0@1 Int)

; Atom 1 is n_crashed >= T. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= 0 T))
(define-fun atom.1.after@1 () Bool (>= n_crashed@1 T))
(declare-const flip.1@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (not atom.0.after@1))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.1@1 () Int (ite (>= T 1) group.1@1 0))
(define-fun done.1.1@1 () Int (ite atom.1.after@1 group.1@1 0))
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= early.1.1@1 T) (>= T done.1.1@1))))

(check-sat)
