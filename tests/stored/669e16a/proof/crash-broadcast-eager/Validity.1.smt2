; Obligation 1 of 1 for Validity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_crashed_not_sent_Relay@0 Int) (assert (>= loc_not_crashed_not_sent_Relay@0 0))
(declare-const loc_start@0 Int) (assert (>= loc_start@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_not_crashed_not_sent_Relay@0 loc_start@0) N))
(assert (>= N (+ loc_not_crashed_not_sent_Relay@0 loc_start@0)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, from here on: (loc_start != 0 || loc_sent_Relay_start_delivered != 0) && (loc_not_crashed_not_sent_Relay != 0 || loc_start != 0)
(assert (>= loc_start@0 1))
(assert (>= (+ loc_not_crashed_not_sent_Relay@0 loc_start@0) 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 0))
(declare-const loc_not_crashed_not_sent_Relay->loc_crashed.1@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_crashed.1@1 0))
(declare-const loc_start->loc_crashed.3@1 Int) (assert (>= loc_start->loc_crashed.3@1 0))
(declare-const loc_sent_Relay_delivered->loc_crashed.4@1 Int) (assert (>= loc_sent_Relay_delivered->loc_crashed.4@1 0))
(declare-const loc_sent_Relay_start_delivered->loc_crashed.5@1 Int) (assert (>= loc_sent_Relay_start_delivered->loc_crashed.5@1 0))
(define-fun group.1@1 () Int (+ loc_not_crashed_not_sent_Relay->loc_crashed.1@1 loc_start->loc_crashed.3@1 loc_sent_Relay_delivered->loc_crashed.4@1 loc_sent_Relay_start_delivered->loc_crashed.5@1))
(declare-const loc_start->loc_sent_Relay_start_delivered.2@1 Int) (assert (>= loc_start->loc_sent_Relay_start_delivered.2@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_not_crashed_not_sent_Relay@1 Int) (assert (>= loc_not_crashed_not_sent_Relay@1 0))
(assert (= (+ loc_not_crashed_not_sent_Relay@1 loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 loc_not_crashed_not_sent_Relay->loc_crashed.1@1) loc_not_crashed_not_sent_Relay@0))
(declare-const loc_start@1 Int) (assert (>= loc_start@1 0))
(assert (= (+ loc_start@1 loc_start->loc_crashed.3@1 loc_start->loc_sent_Relay_start_delivered.2@1) loc_start@0))
(declare-const loc_sent_Relay_delivered@1 Int) (assert (>= loc_sent_Relay_delivered@1 0))
(assert (= (+ loc_sent_Relay_delivered@1 loc_sent_Relay_delivered->loc_crashed.4@1) loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1))
(declare-const loc_crashed@1 Int) (assert (>= loc_crashed@1 0))
(assert (= loc_crashed@1 (+ loc_not_crashed_not_sent_Relay->loc_crashed.1@1 loc_start->loc_crashed.3@1 loc_sent_Relay_delivered->loc_crashed.4@1 loc_sent_Relay_start_delivered->loc_crashed.5@1)))
(declare-const loc_sent_Relay_start_delivered@1 Int) (assert (>= loc_sent_Relay_start_delivered@1 0))
(assert (= (+ loc_sent_Relay_start_delivered@1 loc_sent_Relay_start_delivered->loc_crashed.5@1) loc_start->loc_sent_Relay_start_delivered.2@1))
(declare-const n_Relay@1 Int) (assert (>= n_Relay@1 0))
(assert (= n_Relay@1 (+ loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 loc_start->loc_sent_Relay_start_delivered.2@1)))
(declare-const n_crashed@1 Int) (assert (>= n_crashed@1 0))
(assert (= n_crashed@1 group.1@1))
(assert (>= (+ loc_start@1 loc_sent_Relay_start_delivered@1) 1))
(assert (>= (+ loc_not_crashed_not_sent_Relay@1 loc_start@1) 1))

; The guard n_Relay >= 1
(assert (=> (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay_delivered.0@1 1) (>= n_Relay@1 2)))

; The guard n_crashed < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; To break the property, from here on: (loc_start != 0 || loc_sent_Relay_start_delivered != 0) && (loc_not_crashed_not_sent_Relay != 0 || loc_start != 0) && loc_start == 0 && ...
(assert (>= (+ loc_start@1 loc_sent_Relay_start_delivered@1) 1))
(assert (>= (+ loc_not_crashed_not_sent_Relay@1 loc_start@1) 1))
(assert (>= 0 loc_start@1))
(assert (or (>= 0 loc_not_crashed_not_sent_Relay@1) (>= 0 (+ loc_sent_Relay_delivered@1 loc_sent_Relay_start_delivered@1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_not_crashed_not_sent_Relay@1 loc_start@1 loc_sent_Relay_delivered@1 loc_crashed@1 loc_sent_Relay_start_delivered@1 loc_clock@0) 1))

(check-sat)
