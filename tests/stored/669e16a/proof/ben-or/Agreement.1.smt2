; Obligation 1 of 2 for Agreement: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))

; (N / 2)
(declare-const quotient.0 Int)
(assert (>= N (* 2 quotient.0)))
(assert (>= (+ (* 2 quotient.0) 1) N))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_estimate_0@0 Int) (assert (>= loc_estimate_0@0 0))
(declare-const loc_estimate_1@0 Int) (assert (>= loc_estimate_1@0 0))
(declare-const loc_estimate_0_not_crashed_not_sent_Report@0 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report@0 0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report@0 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report@0 0))
(assert (>= (+ loc_estimate_0@0 loc_estimate_1@0) N))
(assert (>= N (+ loc_estimate_0@0 loc_estimate_1@0)))
(assert (>= loc_estimate_0_not_crashed_not_sent_Report@0 loc_estimate_0@0))
(assert (>= loc_estimate_0@0 loc_estimate_0_not_crashed_not_sent_Report@0))
(assert (>= loc_estimate_1_not_crashed_not_sent_Report@0 loc_estimate_1@0))
(assert (>= loc_estimate_1@0 loc_estimate_1_not_crashed_not_sent_Report@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 0))
(declare-const loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 0))
(declare-const loc_not_crashed_sent_Report->loc_crashed.7@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_crashed.7@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_crashed.14@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_crashed.14@1 0))
(declare-const loc_next_0_decided->loc_crashed_next_0_decided.15@1 Int) (assert (>= loc_next_0_decided->loc_crashed_next_0_decided.15@1 0))
(declare-const loc_next_1_decided->loc_crashed_next_1_decided.17@1 Int) (assert (>= loc_next_1_decided->loc_crashed_next_1_decided.17@1 0))
(declare-const loc_next_1->loc_crashed.18@1 Int) (assert (>= loc_next_1->loc_crashed.18@1 0))
(define-fun group.1@1 () Int (+ loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report_2->loc_crashed.14@1 loc_next_0_decided->loc_crashed_next_0_decided.15@1 loc_next_1_decided->loc_crashed_next_1_decided.17@1 loc_next_1->loc_crashed.18@1))
(declare-const loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next_0_decided.8@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next_0_decided.8@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next_1.13@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next_1.13@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next_1_decided.11@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next_1_decided.11@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next_1.12@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next_1.12@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_estimate_0_not_crashed_not_sent_Report@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report@1 0))
(assert (= (+ loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1) loc_estimate_0_not_crashed_not_sent_Report@0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report@1 0))
(assert (= (+ loc_estimate_1_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1) loc_estimate_1_not_crashed_not_sent_Report@0))
(declare-const loc_not_crashed_sent_Report@1 Int) (assert (>= loc_not_crashed_sent_Report@1 0))
(assert (= (+ loc_not_crashed_sent_Report@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1) (+ loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1)))
(declare-const loc_crashed@1 Int) (assert (>= loc_crashed@1 0))
(assert (= loc_crashed@1 (+ loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report_2->loc_crashed.14@1 loc_next_1->loc_crashed.18@1)))
(declare-const loc_not_crashed_sent_Report_2@1 Int) (assert (>= loc_not_crashed_sent_Report_2@1 0))
(assert (= (+ loc_not_crashed_sent_Report_2@1 loc_not_crashed_sent_Report_2->loc_crashed.14@1 loc_not_crashed_sent_Report_2->loc_next_0_decided.8@1 loc_not_crashed_sent_Report_2->loc_next_1.13@1 loc_not_crashed_sent_Report_2->loc_next_1_decided.11@1 loc_not_crashed_sent_Report_2->loc_next_1.12@1) (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const loc_next_0_decided@1 Int) (assert (>= loc_next_0_decided@1 0))
(assert (= (+ loc_next_0_decided@1 loc_next_0_decided->loc_crashed_next_0_decided.15@1) loc_not_crashed_sent_Report_2->loc_next_0_decided.8@1))
(declare-const loc_next_1_decided@1 Int) (assert (>= loc_next_1_decided@1 0))
(assert (= (+ loc_next_1_decided@1 loc_next_1_decided->loc_crashed_next_1_decided.17@1) loc_not_crashed_sent_Report_2->loc_next_1_decided.11@1))
(declare-const loc_next_1@1 Int) (assert (>= loc_next_1@1 0))
(assert (= (+ loc_next_1@1 loc_next_1->loc_crashed.18@1) (+ loc_not_crashed_sent_Report_2->loc_next_1.13@1 loc_not_crashed_sent_Report_2->loc_next_1.12@1)))
(declare-const loc_crashed_next_0_decided@1 Int) (assert (>= loc_crashed_next_0_decided@1 0))
(assert (= loc_crashed_next_0_decided@1 loc_next_0_decided->loc_crashed_next_0_decided.15@1))
(declare-const loc_crashed_next_1_decided@1 Int) (assert (>= loc_crashed_next_1_decided@1 0))
(assert (= loc_crashed_next_1_decided@1 loc_next_1_decided->loc_crashed_next_1_decided.17@1))
(declare-const n_crashed@1 Int) (assert (>= n_crashed@1 0))
(assert (= n_crashed@1 group.1@1))
(declare-const n_Report_0_or_Report_1@1 Int) (assert (>= n_Report_0_or_Report_1@1 0))
(assert (= n_Report_0_or_Report_1@1 (+ loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1)))
(declare-const n_Report_0@1 Int) (assert (>= n_Report_0@1 0))
(assert (= n_Report_0@1 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1))
(declare-const n_Report_1@1 Int) (assert (>= n_Report_1@1 0))
(assert (= n_Report_1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1))
(declare-const n_Propose_0_or_Propose_1_or_Propose_none@1 Int) (assert (>= n_Propose_0_or_Propose_1_or_Propose_none@1 0))
(assert (= n_Propose_0_or_Propose_1_or_Propose_none@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const n_Propose_0@1 Int) (assert (>= n_Propose_0@1 0))
(assert (= n_Propose_0@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1))
(declare-const n_crashed_sent_Report@1 Int) (assert (>= n_crashed_sent_Report@1 0))
(assert (= n_crashed_sent_Report@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const n_sent_Propose_none@1 Int) (assert (>= n_sent_Propose_none@1 0))
(assert (= n_sent_Propose_none@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1))
(declare-const n_Propose_1@1 Int) (assert (>= n_Propose_1@1 0))
(assert (= n_Propose_1@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1))
(declare-const n_crashed_sent_Report_2@1 Int) (assert (>= n_crashed_sent_Report_2@1 0))
(assert (= n_crashed_sent_Report_2@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1)))

; The guard n_crashed < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_0 >= N - 2*T && 2*n_Report_1 >= N - 2*T && T + 2*(N / 2) >= N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (+ (* 2 n_Report_0@1) (* 2 T)) N) (>= (+ (* 2 n_Report_1@1) (* 2 T)) N) (>= (+ T (* 2 quotient.0)) N))))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_0 > N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (* 2 n_Report_0@1) (+ N 1)))))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_1 > N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (* 2 n_Report_1@1) (+ N 1)))))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_0 >= T + 1
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next_0_decided.8@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_0@1 (+ T 1)))))

; The guard n_sent_Propose_none >= N - T
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next_1.13@1 1) (>= (+ n_sent_Propose_none@1 T) N)))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_1 >= T + 1
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next_1_decided.11@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_1@1 (+ T 1)))))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_1 >= 1 && T >= 1 && n_crashed_sent_Report_2 >= N - 2*T
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next_1.12@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_1@1 1) (>= T 1) (>= (+ n_crashed_sent_Report_2@1 (* 2 T)) N))))

; To break the property, here: (loc_next_0_decided != 0 || loc_crashed_next_0_decided != 0) && (loc_next_1_decided != 0 || loc_next_1 != 0)
(assert (>= (+ loc_next_0_decided@1 loc_crashed_next_0_decided@1) 1))
(assert (>= (+ loc_next_1_decided@1 loc_next_1@1) 1))

(check-sat)
