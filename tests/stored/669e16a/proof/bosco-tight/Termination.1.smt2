; Obligation 1 of 1 for Termination: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))

; ((N + 3*T) / 2)
(declare-const quotient.0 Int)
(assert (>= (+ N (* 3 T)) (* 2 quotient.0)))
(assert (>= (+ (* 2 quotient.0) 1) (+ N (* 3 T))))

; ((N - T) / 2)
(declare-const quotient.1 Int)
(assert (>= N (+ T (* 2 quotient.1))))
(assert (>= (+ T (* 2 quotient.1) 1) N))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_proposal_0_outcome_waiting@0 Int) (assert (>= loc_proposal_0_outcome_waiting@0 0))
(declare-const loc_proposal_1_outcome_waiting@0 Int) (assert (>= loc_proposal_1_outcome_waiting@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_proposal_0_outcome_waiting@0 loc_proposal_1_outcome_waiting@0 F) N))
(assert (>= N (+ loc_proposal_0_outcome_waiting@0 loc_proposal_1_outcome_waiting@0 F)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, from here on: loc_proposal_0_outcome_waiting != 0 || loc_proposal_1_outcome_waiting != 0 || loc_outcome_waiting != 0
(assert (>= (+ loc_proposal_0_outcome_waiting@0 loc_proposal_1_outcome_waiting@0) 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1 Int) (assert (>= loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1 0))
(declare-const loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1 Int) (assert (>= loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1 0))
(declare-const loc_outcome_waiting->loc_outcome_not_waiting_value.2@1 Int) (assert (>= loc_outcome_waiting->loc_outcome_not_waiting_value.2@1 0))
(declare-const loc_outcome_waiting->loc_outcome_not_waiting_value.3@1 Int) (assert (>= loc_outcome_waiting->loc_outcome_not_waiting_value.3@1 0))
(declare-const loc_outcome_waiting->loc_outcome_not_waiting_value.4@1 Int) (assert (>= loc_outcome_waiting->loc_outcome_not_waiting_value.4@1 0))
(declare-const loc_outcome_waiting->loc_outcome_not_waiting_value.5@1 Int) (assert (>= loc_outcome_waiting->loc_outcome_not_waiting_value.5@1 0))
(declare-const loc_outcome_waiting->loc_outcome_not_waiting_value.6@1 Int) (assert (>= loc_outcome_waiting->loc_outcome_not_waiting_value.6@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_proposal_0_outcome_waiting@1 Int) (assert (>= loc_proposal_0_outcome_waiting@1 0))
(assert (= (+ loc_proposal_0_outcome_waiting@1 loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1) loc_proposal_0_outcome_waiting@0))
(declare-const loc_proposal_1_outcome_waiting@1 Int) (assert (>= loc_proposal_1_outcome_waiting@1 0))
(assert (= (+ loc_proposal_1_outcome_waiting@1 loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1) loc_proposal_1_outcome_waiting@0))
(declare-const loc_outcome_waiting@1 Int) (assert (>= loc_outcome_waiting@1 0))
(assert (= (+ loc_outcome_waiting@1 loc_outcome_waiting->loc_outcome_not_waiting_value.2@1 loc_outcome_waiting->loc_outcome_not_waiting_value.3@1 loc_outcome_waiting->loc_outcome_not_waiting_value.4@1 loc_outcome_waiting->loc_outcome_not_waiting_value.5@1 loc_outcome_waiting->loc_outcome_not_waiting_value.6@1) (+ loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1 loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1)))
(declare-const loc_outcome_not_waiting_value@1 Int) (assert (>= loc_outcome_not_waiting_value@1 0))
(assert (= loc_outcome_not_waiting_value@1 (+ loc_outcome_waiting->loc_outcome_not_waiting_value.2@1 loc_outcome_waiting->loc_outcome_not_waiting_value.3@1 loc_outcome_waiting->loc_outcome_not_waiting_value.4@1 loc_outcome_waiting->loc_outcome_not_waiting_value.5@1 loc_outcome_waiting->loc_outcome_not_waiting_value.6@1)))
(declare-const n_Vote_0_or_Vote_1@1 Int) (assert (>= n_Vote_0_or_Vote_1@1 0))
(assert (= n_Vote_0_or_Vote_1@1 (+ loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1 loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1)))
(declare-const n_Vote_0@1 Int) (assert (>= n_Vote_0@1 0))
(assert (= n_Vote_0@1 loc_proposal_0_outcome_waiting->loc_outcome_waiting.0@1))
(declare-const n_Vote_1@1 Int) (assert (>= n_Vote_1@1 0))
(assert (= n_Vote_1@1 loc_proposal_1_outcome_waiting->loc_outcome_waiting.1@1))
(assert (>= (+ loc_proposal_0_outcome_waiting@1 loc_proposal_1_outcome_waiting@1 loc_outcome_waiting@1) 1))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_0 > N + 3*T - 2*F
(assert (=> (>= loc_outcome_waiting->loc_outcome_not_waiting_value.2@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) (* 2 F)) (+ N (* 3 T) 1)))))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_0 > N - T - 2*F && T + 2*((N + 3*T) / 2) > N && N >= T && 2*n_Vote_1 >= N - 5*T - 2*F
(assert (=> (>= loc_outcome_waiting->loc_outcome_not_waiting_value.3@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) T (* 2 F)) (+ N 1)) (>= (+ T (* 2 quotient.0)) (+ N 1)) (>= N T) (>= (+ (* 2 n_Vote_1@1) (* 5 T) (* 2 F)) N))))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_1 > N + 3*T - 2*F
(assert (=> (>= loc_outcome_waiting->loc_outcome_not_waiting_value.4@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_1@1) (* 2 F)) (+ N (* 3 T) 1)))))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_1 > N - T - 2*F && T + 2*((N + 3*T) / 2) > N && N >= T && 2*n_Vote_0 >= N - 5*T - 2*F
(assert (=> (>= loc_outcome_waiting->loc_outcome_not_waiting_value.5@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_1@1) T (* 2 F)) (+ N 1)) (>= (+ T (* 2 quotient.0)) (+ N 1)) (>= N T) (>= (+ (* 2 n_Vote_0@1) (* 5 T) (* 2 F)) N))))

; The guard (n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_0 >= N - T - 2*F && 2*n_Vote_1 >= N - T - 2*F && T + 2*((N - T) / 2) >= N && N >= T) || (n_Vote_0_or_Vote_1 >= N - ...
(assert (=> (>= loc_outcome_waiting->loc_outcome_not_waiting_value.6@1 1) (or (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) T (* 2 F)) N) (>= (+ (* 2 n_Vote_1@1) T (* 2 F)) N) (>= (+ T (* 2 quotient.1)) N) (>= N T)) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) T (* 2 F)) (+ N 1)) (>= (+ T (* 2 quotient.0)) (+ N 1)) (>= (+ (* 2 n_Vote_1@1) T (* 2 F)) (+ N 1))))))

; To break the property, from here on: (loc_proposal_0_outcome_waiting != 0 || loc_proposal_1_outcome_waiting != 0 || loc_outcome_waiting != 0) && loc_proposal_0_outcome_waiting == 0 && ...
(assert (>= (+ loc_proposal_0_outcome_waiting@1 loc_proposal_1_outcome_waiting@1 loc_outcome_waiting@1) 1))
(assert (>= 0 (+ loc_proposal_0_outcome_waiting@1 loc_proposal_1_outcome_waiting@1)))
(assert (or (>= 0 loc_outcome_waiting@1) (>= N (+ n_Vote_0_or_Vote_1@1 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_proposal_0_outcome_waiting@1 loc_proposal_1_outcome_waiting@1 loc_outcome_waiting@1 loc_outcome_not_waiting_value@1 loc_clock@0) 1))

(check-sat)
