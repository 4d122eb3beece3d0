; Obligation 1 of 1 for Validity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_proposer@0 Int) (assert (>= loc_not_proposer@0 0))
(declare-const loc_proposer@0 Int) (assert (>= loc_proposer@0 0))
(declare-const loc_not_sent_Proposal@0 Int) (assert (>= loc_not_sent_Proposal@0 0))
(declare-const loc_proposer_not_sent_Proposal@0 Int) (assert (>= loc_proposer_not_sent_Proposal@0 0))
(declare-const loc_not_sent_Prevote_not_sent_Precommit@0 Int) (assert (>= loc_not_sent_Prevote_not_sent_Precommit@0 0))
(declare-const loc_not_decided@0 Int) (assert (>= loc_not_decided@0 0))
(declare-const n_proposer@0 Int) (assert (>= n_proposer@0 0))
(assert (>= (+ loc_not_proposer@0 loc_proposer@0 F) N))
(assert (>= N (+ loc_not_proposer@0 loc_proposer@0 F)))
(assert (>= loc_not_sent_Proposal@0 loc_not_proposer@0))
(assert (>= loc_not_proposer@0 loc_not_sent_Proposal@0))
(assert (>= loc_proposer_not_sent_Proposal@0 loc_proposer@0))
(assert (>= loc_proposer@0 loc_proposer_not_sent_Proposal@0))
(assert (>= (+ loc_not_sent_Prevote_not_sent_Precommit@0 F) N))
(assert (>= N (+ loc_not_sent_Prevote_not_sent_Precommit@0 F)))
(assert (>= (+ loc_not_decided@0 F) N))
(assert (>= N (+ loc_not_decided@0 F)))
(assert (>= 1 loc_proposer@0))
(assert (>= (+ loc_proposer@0 F) 1))
(assert (>= n_proposer@0 loc_proposer@0))
(assert (>= loc_proposer@0 n_proposer@0))

; To break the property, here: loc_proposer != 0
(assert (>= loc_proposer@0 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_0.0@1 Int) (assert (>= loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_0.0@1 0))
(declare-const loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_1.1@1 Int) (assert (>= loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_1.1@1 0))
(declare-const loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 Int) (assert (>= loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 0))
(declare-const loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 Int) (assert (>= loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 0))
(declare-const loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.4@1 Int) (assert (>= loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.4@1 0))
(declare-const loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1 Int) (assert (>= loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1 0))
(declare-const loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1 Int) (assert (>= loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1 0))
(declare-const loc_not_decided->loc_decided_0.8@1 Int) (assert (>= loc_not_decided->loc_decided_0.8@1 0))
(declare-const loc_not_decided->loc_decided_1.9@1 Int) (assert (>= loc_not_decided->loc_decided_1.9@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_proposer_not_sent_Proposal@1 Int) (assert (>= loc_proposer_not_sent_Proposal@1 0))
(assert (= (+ loc_proposer_not_sent_Proposal@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_0.0@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_1.1@1) loc_proposer_not_sent_Proposal@0))
(declare-const loc_proposer_sent_Proposal_0@1 Int) (assert (>= loc_proposer_sent_Proposal_0@1 0))
(assert (= loc_proposer_sent_Proposal_0@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_0.0@1))
(declare-const loc_proposer_sent_Proposal_1@1 Int) (assert (>= loc_proposer_sent_Proposal_1@1 0))
(assert (= loc_proposer_sent_Proposal_1@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_1.1@1))
(declare-const loc_not_sent_Prevote_not_sent_Precommit@1 Int) (assert (>= loc_not_sent_Prevote_not_sent_Precommit@1 0))
(assert (= (+ loc_not_sent_Prevote_not_sent_Precommit@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.4@1) loc_not_sent_Prevote_not_sent_Precommit@0))
(declare-const loc_sent_Prevote_not_sent_Precommit@1 Int) (assert (>= loc_sent_Prevote_not_sent_Precommit@1 0))
(assert (= (+ loc_sent_Prevote_not_sent_Precommit@1 loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1 loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1) (+ loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.4@1)))
(declare-const loc_sent_Prevote_sent_Precommit@1 Int) (assert (>= loc_sent_Prevote_sent_Precommit@1 0))
(assert (= loc_sent_Prevote_sent_Precommit@1 (+ loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1 loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1)))
(declare-const loc_not_decided@1 Int) (assert (>= loc_not_decided@1 0))
(assert (= (+ loc_not_decided@1 loc_not_decided->loc_decided_0.8@1 loc_not_decided->loc_decided_1.9@1) loc_not_decided@0))
(declare-const loc_decided_0@1 Int) (assert (>= loc_decided_0@1 0))
(assert (= loc_decided_0@1 loc_not_decided->loc_decided_0.8@1))
(declare-const loc_decided_1@1 Int) (assert (>= loc_decided_1@1 0))
(assert (= loc_decided_1@1 loc_not_decided->loc_decided_1.9@1))
(declare-const n_Proposal_0_by_proposer@1 Int) (assert (>= n_Proposal_0_by_proposer@1 0))
(assert (= n_Proposal_0_by_proposer@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_0.0@1))
(declare-const n_Proposal_1_by_proposer@1 Int) (assert (>= n_Proposal_1_by_proposer@1 0))
(assert (= n_Proposal_1_by_proposer@1 loc_proposer_not_sent_Proposal->loc_proposer_sent_Proposal_1.1@1))
(declare-const n_Prevote_0@1 Int) (assert (>= n_Prevote_0@1 0))
(assert (= n_Prevote_0@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1))
(declare-const n_Prevote_1@1 Int) (assert (>= n_Prevote_1@1 0))
(assert (= n_Prevote_1@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1))
(declare-const n_Prevote_0_or_Prevote_1_or_Prevote_none@1 Int) (assert (>= n_Prevote_0_or_Prevote_1_or_Prevote_none@1 0))
(assert (= n_Prevote_0_or_Prevote_1_or_Prevote_none@1 (+ loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.4@1)))
(declare-const n_Precommit_0@1 Int) (assert (>= n_Precommit_0@1 0))
(assert (= n_Precommit_0@1 loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1))
(declare-const n_Precommit_1@1 Int) (assert (>= n_Precommit_1@1 0))
(assert (= n_Precommit_1@1 loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1))

; The guard n_Proposal_0_by_proposer >= n_proposer
(assert (=> (>= loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.2@1 1) (>= n_Proposal_0_by_proposer@1 n_proposer@0)))

; The guard n_Proposal_1_by_proposer >= n_proposer
(assert (=> (>= loc_not_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_not_sent_Precommit.3@1 1) (>= n_Proposal_1_by_proposer@1 n_proposer@0)))

; The guard n_Proposal_0_by_proposer >= n_proposer && 3*n_Prevote_0 > 2*N - 3*F
(assert (=> (>= loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.5@1 1) (and (>= n_Proposal_0_by_proposer@1 n_proposer@0) (>= (+ (* 3 n_Prevote_0@1) (* 3 F)) (+ (* 2 N) 1)))))

; The guard n_Proposal_1_by_proposer >= n_proposer && 3*n_Prevote_1 > 2*N - 3*F
(assert (=> (>= loc_sent_Prevote_not_sent_Precommit->loc_sent_Prevote_sent_Precommit.6@1 1) (and (>= n_Proposal_1_by_proposer@1 n_proposer@0) (>= (+ (* 3 n_Prevote_1@1) (* 3 F)) (+ (* 2 N) 1)))))

; The guard n_Proposal_0_by_proposer >= n_proposer && 3*n_Precommit_0 > 2*N - 3*F
(assert (=> (>= loc_not_decided->loc_decided_0.8@1 1) (and (>= n_Proposal_0_by_proposer@1 n_proposer@0) (>= (+ (* 3 n_Precommit_0@1) (* 3 F)) (+ (* 2 N) 1)))))

; The guard n_Proposal_1_by_proposer >= n_proposer && 3*n_Precommit_1 > 2*N - 3*F
(assert (=> (>= loc_not_decided->loc_decided_1.9@1 1) (and (>= n_Proposal_1_by_proposer@1 n_proposer@0) (>= (+ (* 3 n_Precommit_1@1) (* 3 F)) (+ (* 2 N) 1)))))

; To break the property, here: (loc_proposer_sent_Proposal_0 == 0 && loc_decided_0 != 0) || (loc_proposer_sent_Proposal_1 == 0 && loc_decided_1 != 0)
(assert (or (and (>= 0 loc_proposer_sent_Proposal_0@1) (>= loc_decided_0@1 1)) (and (>= 0 loc_proposer_sent_Proposal_1@1) (>= loc_decided_1@1 1))))

(check-sat)
