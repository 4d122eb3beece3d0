; Obligation 1 of 1 for Lemma4_0: schema 1, in tav's encoding 1.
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
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_proposal_0@0 Int) (assert (>= loc_proposal_0@0 0))
(declare-const loc_proposal_1@0 Int) (assert (>= loc_proposal_1@0 0))
(assert (>= (+ loc_proposal_0@0 loc_proposal_1@0 F) N))
(assert (>= N (+ loc_proposal_0@0 loc_proposal_1@0 F)))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1 Int) (assert (>= loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1 0))
(declare-const loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1 Int) (assert (>= loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1 0))
(declare-const loc_sent_Vote_0_proposal_0->loc_decided_0.2@1 Int) (assert (>= loc_sent_Vote_0_proposal_0->loc_decided_0.2@1 0))
(declare-const loc_sent_Vote_1_proposal_1->loc_decided_0.7@1 Int) (assert (>= loc_sent_Vote_1_proposal_1->loc_decided_0.7@1 0))
(define-fun group.2@1 () Int (+ loc_sent_Vote_0_proposal_0->loc_decided_0.2@1 loc_sent_Vote_1_proposal_1->loc_decided_0.7@1))
(declare-const loc_sent_Vote_0_proposal_0->loc_underlying_1.5@1 Int) (assert (>= loc_sent_Vote_0_proposal_0->loc_underlying_1.5@1 0))
(declare-const loc_sent_Vote_1_proposal_1->loc_underlying_1.10@1 Int) (assert (>= loc_sent_Vote_1_proposal_1->loc_underlying_1.10@1 0))
(define-fun group.3@1 () Int (+ loc_sent_Vote_0_proposal_0->loc_underlying_1.5@1 loc_sent_Vote_1_proposal_1->loc_underlying_1.10@1))
(declare-const loc_sent_Vote_1_proposal_1->loc_underlying_1.11@1 Int) (assert (>= loc_sent_Vote_1_proposal_1->loc_underlying_1.11@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_proposal_0@1 Int) (assert (>= loc_proposal_0@1 0))
(assert (= (+ loc_proposal_0@1 loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1) loc_proposal_0@0))
(declare-const loc_proposal_1@1 Int) (assert (>= loc_proposal_1@1 0))
(assert (= (+ loc_proposal_1@1 loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1) loc_proposal_1@0))
(declare-const loc_sent_Vote_0_proposal_0@1 Int) (assert (>= loc_sent_Vote_0_proposal_0@1 0))
(assert (= (+ loc_sent_Vote_0_proposal_0@1 loc_sent_Vote_0_proposal_0->loc_decided_0.2@1 loc_sent_Vote_0_proposal_0->loc_underlying_1.5@1) loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1))
(declare-const loc_sent_Vote_1_proposal_1@1 Int) (assert (>= loc_sent_Vote_1_proposal_1@1 0))
(assert (= (+ loc_sent_Vote_1_proposal_1@1 loc_sent_Vote_1_proposal_1->loc_decided_0.7@1 loc_sent_Vote_1_proposal_1->loc_underlying_1.10@1 loc_sent_Vote_1_proposal_1->loc_underlying_1.11@1) loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1))
(declare-const loc_decided_0@1 Int) (assert (>= loc_decided_0@1 0))
(assert (= loc_decided_0@1 (+ loc_sent_Vote_0_proposal_0->loc_decided_0.2@1 loc_sent_Vote_1_proposal_1->loc_decided_0.7@1)))
(declare-const loc_underlying_1@1 Int) (assert (>= loc_underlying_1@1 0))
(assert (= loc_underlying_1@1 (+ loc_sent_Vote_0_proposal_0->loc_underlying_1.5@1 loc_sent_Vote_1_proposal_1->loc_underlying_1.10@1 loc_sent_Vote_1_proposal_1->loc_underlying_1.11@1)))
(declare-const n_Vote_0_or_Vote_1@1 Int) (assert (>= n_Vote_0_or_Vote_1@1 0))
(assert (= n_Vote_0_or_Vote_1@1 (+ loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1 loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1)))
(declare-const n_Vote_0@1 Int) (assert (>= n_Vote_0@1 0))
(assert (= n_Vote_0@1 loc_proposal_0->loc_sent_Vote_0_proposal_0.0@1))
(declare-const n_Vote_1@1 Int) (assert (>= n_Vote_1@1 0))
(assert (= n_Vote_1@1 loc_proposal_1->loc_sent_Vote_1_proposal_1.1@1))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_0 > N + 3*T - 2*F
(assert (=> (>= group.2@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) (* 2 F)) (+ N (* 3 T) 1)))))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_1 > N - T - 2*F && T + 2*((N + 3*T) / 2) > N && N >= T && 2*n_Vote_0 >= N - 5*T - 2*F
(assert (=> (>= group.3@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_1@1) T (* 2 F)) (+ N 1)) (>= (+ T (* 2 quotient.0)) (+ N 1)) (>= N T) (>= (+ (* 2 n_Vote_0@1) (* 5 T) (* 2 F)) N))))

; The guard n_Vote_0_or_Vote_1 >= N - T - F && 2*n_Vote_0 > N - T - 2*F && T + 2*((N + 3*T) / 2) > N && 2*n_Vote_1 > N - T - 2*F
(assert (=> (>= loc_sent_Vote_1_proposal_1->loc_underlying_1.11@1 1) (and (>= (+ n_Vote_0_or_Vote_1@1 T F) N) (>= (+ (* 2 n_Vote_0@1) T (* 2 F)) (+ N 1)) (>= (+ T (* 2 quotient.0)) (+ N 1)) (>= (+ (* 2 n_Vote_1@1) T (* 2 F)) (+ N 1)))))

; To break the property, here: loc_decided_0 != 0 && loc_underlying_1 != 0
(assert (>= loc_decided_0@1 1))
(assert (>= loc_underlying_1@1 1))

(check-sat)
