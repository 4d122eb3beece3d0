; Obligation 2 of 3 for CorrectBroadcaster: schema 2, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const F Int) (assert (>= F 0))
(declare-const ACKS@param Int) (assert (>= ACKS@param 0))
(assert (>= N (+ (* 3 F) 1)))
(assert (>= N 2))
(assert (>= 1 ACKS@param))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_leader@0 Int) (assert (>= loc_not_leader@0 0))
(declare-const loc_leader@0 Int) (assert (>= loc_leader@0 0))
(declare-const loc_not_sent_Proposal@0 Int) (assert (>= loc_not_sent_Proposal@0 0))
(declare-const loc_leader_not_sent_Proposal@0 Int) (assert (>= loc_leader_not_sent_Proposal@0 0))
(declare-const loc_not_sent_Echo@0 Int) (assert (>= loc_not_sent_Echo@0 0))
(declare-const loc_leader_not_sent_Echo@0 Int) (assert (>= loc_leader_not_sent_Echo@0 0))
(declare-const loc_not_sent_Vote@0 Int) (assert (>= loc_not_sent_Vote@0 0))
(declare-const loc_leader_not_sent_Vote@0 Int) (assert (>= loc_leader_not_sent_Vote@0 0))
(declare-const loc_not_sent_Ack@0 Int) (assert (>= loc_not_sent_Ack@0 0))
(declare-const loc_leader_not_sent_Ack@0 Int) (assert (>= loc_leader_not_sent_Ack@0 0))
(declare-const loc_not_sent_Ready@0 Int) (assert (>= loc_not_sent_Ready@0 0))
(declare-const loc_not_fast_not_slow@0 Int) (assert (>= loc_not_fast_not_slow@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(declare-const n_leader@0 Int) (assert (>= n_leader@0 0))
(assert (>= (+ loc_not_leader@0 loc_leader@0 F) N))
(assert (>= N (+ loc_not_leader@0 loc_leader@0 F)))
(assert (>= loc_not_sent_Proposal@0 loc_not_leader@0))
(assert (>= loc_not_leader@0 loc_not_sent_Proposal@0))
(assert (>= loc_leader_not_sent_Proposal@0 loc_leader@0))
(assert (>= loc_leader@0 loc_leader_not_sent_Proposal@0))
(assert (>= loc_not_sent_Echo@0 loc_not_leader@0))
(assert (>= loc_not_leader@0 loc_not_sent_Echo@0))
(assert (>= loc_leader_not_sent_Echo@0 loc_leader@0))
(assert (>= loc_leader@0 loc_leader_not_sent_Echo@0))
(assert (>= loc_not_sent_Vote@0 loc_not_leader@0))
(assert (>= loc_not_leader@0 loc_not_sent_Vote@0))
(assert (>= loc_leader_not_sent_Vote@0 loc_leader@0))
(assert (>= loc_leader@0 loc_leader_not_sent_Vote@0))
(assert (>= loc_not_sent_Ack@0 loc_not_leader@0))
(assert (>= loc_not_leader@0 loc_not_sent_Ack@0))
(assert (>= loc_leader_not_sent_Ack@0 loc_leader@0))
(assert (>= loc_leader@0 loc_leader_not_sent_Ack@0))
(assert (>= (+ loc_not_sent_Ready@0 F) N))
(assert (>= N (+ loc_not_sent_Ready@0 F)))
(assert (>= (+ loc_not_fast_not_slow@0 F) N))
(assert (>= N (+ loc_not_fast_not_slow@0 F)))
(assert (>= 1 loc_leader@0))
(assert (>= (+ loc_leader@0 F) 1))
(assert (>= n_leader@0 loc_leader@0))
(assert (>= loc_leader@0 n_leader@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, here: loc_leader != 0
(assert (>= loc_leader@0 1))

; To break the property, from here on: loc_not_fast_not_slow != 0
(assert (>= loc_not_fast_not_slow@0 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1 Int) (assert (>= loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1 0))
(declare-const loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1 Int) (assert (>= loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.2@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.3@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(declare-const loc_leader_not_sent_Echo->loc_sent_Echo.4@1 Int) (assert (>= loc_leader_not_sent_Echo->loc_sent_Echo.4@1 0))
(declare-const loc_leader_not_sent_Echo->loc_sent_Echo.5@1 Int) (assert (>= loc_leader_not_sent_Echo->loc_sent_Echo.5@1 0))
(declare-const loc_not_sent_Vote->loc_sent_Vote.6@1 Int) (assert (>= loc_not_sent_Vote->loc_sent_Vote.6@1 0))
(declare-const loc_not_sent_Vote->loc_sent_Vote.7@1 Int) (assert (>= loc_not_sent_Vote->loc_sent_Vote.7@1 0))
(declare-const loc_leader_not_sent_Vote->loc_sent_Vote.8@1 Int) (assert (>= loc_leader_not_sent_Vote->loc_sent_Vote.8@1 0))
(declare-const loc_leader_not_sent_Vote->loc_sent_Vote.9@1 Int) (assert (>= loc_leader_not_sent_Vote->loc_sent_Vote.9@1 0))
(declare-const loc_not_sent_Ack->loc_sent_Ack.10@1 Int) (assert (>= loc_not_sent_Ack->loc_sent_Ack.10@1 0))
(declare-const loc_not_sent_Ack->loc_sent_Ack.11@1 Int) (assert (>= loc_not_sent_Ack->loc_sent_Ack.11@1 0))
(declare-const loc_leader_not_sent_Ack->loc_sent_Ack.12@1 Int) (assert (>= loc_leader_not_sent_Ack->loc_sent_Ack.12@1 0))
(declare-const loc_leader_not_sent_Ack->loc_sent_Ack.13@1 Int) (assert (>= loc_leader_not_sent_Ack->loc_sent_Ack.13@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready_0.14@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready_0.14@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready_1.15@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready_1.15@1 0))
(declare-const loc_not_fast_not_slow->loc_fast_0.16@1 Int) (assert (>= loc_not_fast_not_slow->loc_fast_0.16@1 0))
(declare-const loc_slow_0->loc_fast_0_slow_0.23@1 Int) (assert (>= loc_slow_0->loc_fast_0_slow_0.23@1 0))
(declare-const loc_fast_1->loc_fast_0.26@1 Int) (assert (>= loc_fast_1->loc_fast_0.26@1 0))
(declare-const loc_slow_1->loc_fast_0_slow_1.29@1 Int) (assert (>= loc_slow_1->loc_fast_0_slow_1.29@1 0))
(declare-const loc_fast_1_slow_0->loc_fast_0_slow_0.36@1 Int) (assert (>= loc_fast_1_slow_0->loc_fast_0_slow_0.36@1 0))
(declare-const loc_fast_1_slow_1->loc_fast_0_slow_1.38@1 Int) (assert (>= loc_fast_1_slow_1->loc_fast_0_slow_1.38@1 0))
(define-fun group.16@1 () Int (+ loc_not_fast_not_slow->loc_fast_0.16@1 loc_slow_0->loc_fast_0_slow_0.23@1 loc_fast_1->loc_fast_0.26@1 loc_slow_1->loc_fast_0_slow_1.29@1 loc_fast_1_slow_0->loc_fast_0_slow_0.36@1 loc_fast_1_slow_1->loc_fast_0_slow_1.38@1))
(declare-const loc_not_fast_not_slow->loc_slow_0.17@1 Int) (assert (>= loc_not_fast_not_slow->loc_slow_0.17@1 0))
(declare-const loc_fast_0->loc_fast_0_slow_0.20@1 Int) (assert (>= loc_fast_0->loc_fast_0_slow_0.20@1 0))
(declare-const loc_fast_1->loc_fast_1_slow_0.27@1 Int) (assert (>= loc_fast_1->loc_fast_1_slow_0.27@1 0))
(declare-const loc_slow_1->loc_slow_0.30@1 Int) (assert (>= loc_slow_1->loc_slow_0.30@1 0))
(declare-const loc_fast_0_slow_1->loc_fast_0_slow_0.34@1 Int) (assert (>= loc_fast_0_slow_1->loc_fast_0_slow_0.34@1 0))
(declare-const loc_fast_1_slow_1->loc_fast_1_slow_0.39@1 Int) (assert (>= loc_fast_1_slow_1->loc_fast_1_slow_0.39@1 0))
(define-fun group.17@1 () Int (+ loc_not_fast_not_slow->loc_slow_0.17@1 loc_fast_0->loc_fast_0_slow_0.20@1 loc_fast_1->loc_fast_1_slow_0.27@1 loc_slow_1->loc_slow_0.30@1 loc_fast_0_slow_1->loc_fast_0_slow_0.34@1 loc_fast_1_slow_1->loc_fast_1_slow_0.39@1))
(declare-const loc_not_fast_not_slow->loc_fast_1.18@1 Int) (assert (>= loc_not_fast_not_slow->loc_fast_1.18@1 0))
(declare-const loc_fast_0->loc_fast_1.21@1 Int) (assert (>= loc_fast_0->loc_fast_1.21@1 0))
(declare-const loc_slow_0->loc_fast_1_slow_0.24@1 Int) (assert (>= loc_slow_0->loc_fast_1_slow_0.24@1 0))
(declare-const loc_slow_1->loc_fast_1_slow_1.31@1 Int) (assert (>= loc_slow_1->loc_fast_1_slow_1.31@1 0))
(declare-const loc_fast_0_slow_0->loc_fast_1_slow_0.32@1 Int) (assert (>= loc_fast_0_slow_0->loc_fast_1_slow_0.32@1 0))
(declare-const loc_fast_0_slow_1->loc_fast_1_slow_1.35@1 Int) (assert (>= loc_fast_0_slow_1->loc_fast_1_slow_1.35@1 0))
(define-fun group.18@1 () Int (+ loc_not_fast_not_slow->loc_fast_1.18@1 loc_fast_0->loc_fast_1.21@1 loc_slow_0->loc_fast_1_slow_0.24@1 loc_slow_1->loc_fast_1_slow_1.31@1 loc_fast_0_slow_0->loc_fast_1_slow_0.32@1 loc_fast_0_slow_1->loc_fast_1_slow_1.35@1))
(declare-const loc_not_fast_not_slow->loc_slow_1.19@1 Int) (assert (>= loc_not_fast_not_slow->loc_slow_1.19@1 0))
(declare-const loc_fast_0->loc_fast_0_slow_1.22@1 Int) (assert (>= loc_fast_0->loc_fast_0_slow_1.22@1 0))
(declare-const loc_slow_0->loc_slow_1.25@1 Int) (assert (>= loc_slow_0->loc_slow_1.25@1 0))
(declare-const loc_fast_1->loc_fast_1_slow_1.28@1 Int) (assert (>= loc_fast_1->loc_fast_1_slow_1.28@1 0))
(declare-const loc_fast_0_slow_0->loc_fast_0_slow_1.33@1 Int) (assert (>= loc_fast_0_slow_0->loc_fast_0_slow_1.33@1 0))
(declare-const loc_fast_1_slow_0->loc_fast_1_slow_1.37@1 Int) (assert (>= loc_fast_1_slow_0->loc_fast_1_slow_1.37@1 0))
(define-fun group.19@1 () Int (+ loc_not_fast_not_slow->loc_slow_1.19@1 loc_fast_0->loc_fast_0_slow_1.22@1 loc_slow_0->loc_slow_1.25@1 loc_fast_1->loc_fast_1_slow_1.28@1 loc_fast_0_slow_0->loc_fast_0_slow_1.33@1 loc_fast_1_slow_0->loc_fast_1_slow_1.37@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_leader_not_sent_Proposal@1 Int) (assert (>= loc_leader_not_sent_Proposal@1 0))
(assert (= (+ loc_leader_not_sent_Proposal@1 loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1 loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1) loc_leader_not_sent_Proposal@0))
(declare-const loc_leader_sent_Proposal@1 Int) (assert (>= loc_leader_sent_Proposal@1 0))
(assert (= loc_leader_sent_Proposal@1 (+ loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1 loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1)))
(declare-const loc_not_sent_Echo@1 Int) (assert (>= loc_not_sent_Echo@1 0))
(assert (= (+ loc_not_sent_Echo@1 loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1) loc_not_sent_Echo@0))
(declare-const loc_leader_not_sent_Echo@1 Int) (assert (>= loc_leader_not_sent_Echo@1 0))
(assert (= (+ loc_leader_not_sent_Echo@1 loc_leader_not_sent_Echo->loc_sent_Echo.4@1 loc_leader_not_sent_Echo->loc_sent_Echo.5@1) loc_leader_not_sent_Echo@0))
(declare-const loc_sent_Echo@1 Int) (assert (>= loc_sent_Echo@1 0))
(assert (= loc_sent_Echo@1 (+ loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1 loc_leader_not_sent_Echo->loc_sent_Echo.4@1 loc_leader_not_sent_Echo->loc_sent_Echo.5@1)))
(declare-const loc_not_sent_Vote@1 Int) (assert (>= loc_not_sent_Vote@1 0))
(assert (= (+ loc_not_sent_Vote@1 loc_not_sent_Vote->loc_sent_Vote.6@1 loc_not_sent_Vote->loc_sent_Vote.7@1) loc_not_sent_Vote@0))
(declare-const loc_leader_not_sent_Vote@1 Int) (assert (>= loc_leader_not_sent_Vote@1 0))
(assert (= (+ loc_leader_not_sent_Vote@1 loc_leader_not_sent_Vote->loc_sent_Vote.8@1 loc_leader_not_sent_Vote->loc_sent_Vote.9@1) loc_leader_not_sent_Vote@0))
(declare-const loc_sent_Vote@1 Int) (assert (>= loc_sent_Vote@1 0))
(assert (= loc_sent_Vote@1 (+ loc_not_sent_Vote->loc_sent_Vote.6@1 loc_not_sent_Vote->loc_sent_Vote.7@1 loc_leader_not_sent_Vote->loc_sent_Vote.8@1 loc_leader_not_sent_Vote->loc_sent_Vote.9@1)))
(declare-const loc_not_sent_Ack@1 Int) (assert (>= loc_not_sent_Ack@1 0))
(assert (= (+ loc_not_sent_Ack@1 loc_not_sent_Ack->loc_sent_Ack.10@1 loc_not_sent_Ack->loc_sent_Ack.11@1) loc_not_sent_Ack@0))
(declare-const loc_leader_not_sent_Ack@1 Int) (assert (>= loc_leader_not_sent_Ack@1 0))
(assert (= (+ loc_leader_not_sent_Ack@1 loc_leader_not_sent_Ack->loc_sent_Ack.12@1 loc_leader_not_sent_Ack->loc_sent_Ack.13@1) loc_leader_not_sent_Ack@0))
(declare-const loc_sent_Ack@1 Int) (assert (>= loc_sent_Ack@1 0))
(assert (= loc_sent_Ack@1 (+ loc_not_sent_Ack->loc_sent_Ack.10@1 loc_not_sent_Ack->loc_sent_Ack.11@1 loc_leader_not_sent_Ack->loc_sent_Ack.12@1 loc_leader_not_sent_Ack->loc_sent_Ack.13@1)))
(declare-const loc_not_sent_Ready@1 Int) (assert (>= loc_not_sent_Ready@1 0))
(assert (= (+ loc_not_sent_Ready@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1) loc_not_sent_Ready@0))
(declare-const loc_sent_Ready_0@1 Int) (assert (>= loc_sent_Ready_0@1 0))
(assert (= loc_sent_Ready_0@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1))
(declare-const loc_sent_Ready_1@1 Int) (assert (>= loc_sent_Ready_1@1 0))
(assert (= loc_sent_Ready_1@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1))
(declare-const loc_not_fast_not_slow@1 Int) (assert (>= loc_not_fast_not_slow@1 0))
(assert (= (+ loc_not_fast_not_slow@1 loc_not_fast_not_slow->loc_fast_0.16@1 loc_not_fast_not_slow->loc_slow_0.17@1 loc_not_fast_not_slow->loc_fast_1.18@1 loc_not_fast_not_slow->loc_slow_1.19@1) loc_not_fast_not_slow@0))
(declare-const loc_fast_0@1 Int) (assert (>= loc_fast_0@1 0))
(assert (= (+ loc_fast_0@1 loc_fast_0->loc_fast_0_slow_0.20@1 loc_fast_0->loc_fast_1.21@1 loc_fast_0->loc_fast_0_slow_1.22@1) (+ loc_not_fast_not_slow->loc_fast_0.16@1 loc_fast_1->loc_fast_0.26@1)))
(declare-const loc_slow_0@1 Int) (assert (>= loc_slow_0@1 0))
(assert (= (+ loc_slow_0@1 loc_slow_0->loc_fast_0_slow_0.23@1 loc_slow_0->loc_fast_1_slow_0.24@1 loc_slow_0->loc_slow_1.25@1) (+ loc_not_fast_not_slow->loc_slow_0.17@1 loc_slow_1->loc_slow_0.30@1)))
(declare-const loc_fast_1@1 Int) (assert (>= loc_fast_1@1 0))
(assert (= (+ loc_fast_1@1 loc_fast_1->loc_fast_0.26@1 loc_fast_1->loc_fast_1_slow_0.27@1 loc_fast_1->loc_fast_1_slow_1.28@1) (+ loc_not_fast_not_slow->loc_fast_1.18@1 loc_fast_0->loc_fast_1.21@1)))
(declare-const loc_slow_1@1 Int) (assert (>= loc_slow_1@1 0))
(assert (= (+ loc_slow_1@1 loc_slow_1->loc_fast_0_slow_1.29@1 loc_slow_1->loc_slow_0.30@1 loc_slow_1->loc_fast_1_slow_1.31@1) (+ loc_not_fast_not_slow->loc_slow_1.19@1 loc_slow_0->loc_slow_1.25@1)))
(declare-const loc_fast_0_slow_0@1 Int) (assert (>= loc_fast_0_slow_0@1 0))
(assert (= (+ loc_fast_0_slow_0@1 loc_fast_0_slow_0->loc_fast_1_slow_0.32@1 loc_fast_0_slow_0->loc_fast_0_slow_1.33@1) (+ loc_slow_0->loc_fast_0_slow_0.23@1 loc_fast_1_slow_0->loc_fast_0_slow_0.36@1 loc_fast_0->loc_fast_0_slow_0.20@1 loc_fast_0_slow_1->loc_fast_0_slow_0.34@1)))
(declare-const loc_fast_0_slow_1@1 Int) (assert (>= loc_fast_0_slow_1@1 0))
(assert (= (+ loc_fast_0_slow_1@1 loc_fast_0_slow_1->loc_fast_0_slow_0.34@1 loc_fast_0_slow_1->loc_fast_1_slow_1.35@1) (+ loc_slow_1->loc_fast_0_slow_1.29@1 loc_fast_1_slow_1->loc_fast_0_slow_1.38@1 loc_fast_0->loc_fast_0_slow_1.22@1 loc_fast_0_slow_0->loc_fast_0_slow_1.33@1)))
(declare-const loc_fast_1_slow_0@1 Int) (assert (>= loc_fast_1_slow_0@1 0))
(assert (= (+ loc_fast_1_slow_0@1 loc_fast_1_slow_0->loc_fast_0_slow_0.36@1 loc_fast_1_slow_0->loc_fast_1_slow_1.37@1) (+ loc_fast_1->loc_fast_1_slow_0.27@1 loc_fast_1_slow_1->loc_fast_1_slow_0.39@1 loc_slow_0->loc_fast_1_slow_0.24@1 loc_fast_0_slow_0->loc_fast_1_slow_0.32@1)))
(declare-const loc_fast_1_slow_1@1 Int) (assert (>= loc_fast_1_slow_1@1 0))
(assert (= (+ loc_fast_1_slow_1@1 loc_fast_1_slow_1->loc_fast_0_slow_1.38@1 loc_fast_1_slow_1->loc_fast_1_slow_0.39@1) (+ loc_slow_1->loc_fast_1_slow_1.31@1 loc_fast_0_slow_1->loc_fast_1_slow_1.35@1 loc_fast_1->loc_fast_1_slow_1.28@1 loc_fast_1_slow_0->loc_fast_1_slow_1.37@1)))
(declare-const n_Proposal_0_by_leader@1 Int) (assert (>= n_Proposal_0_by_leader@1 0))
(assert (= n_Proposal_0_by_leader@1 loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1))
(declare-const n_Proposal_1_by_leader@1 Int) (assert (>= n_Proposal_1_by_leader@1 0))
(assert (= n_Proposal_1_by_leader@1 loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1))
(declare-const n_Echo_0_by_others@1 Int) (assert (>= n_Echo_0_by_others@1 0))
(assert (= n_Echo_0_by_others@1 loc_not_sent_Echo->loc_sent_Echo.2@1))
(declare-const n_Echo_1_by_others@1 Int) (assert (>= n_Echo_1_by_others@1 0))
(assert (= n_Echo_1_by_others@1 loc_not_sent_Echo->loc_sent_Echo.3@1))
(declare-const n_Vote_0_by_others@1 Int) (assert (>= n_Vote_0_by_others@1 0))
(assert (= n_Vote_0_by_others@1 loc_not_sent_Vote->loc_sent_Vote.6@1))
(declare-const n_Vote_1_by_others@1 Int) (assert (>= n_Vote_1_by_others@1 0))
(assert (= n_Vote_1_by_others@1 loc_not_sent_Vote->loc_sent_Vote.7@1))
(declare-const n_Ack_0_by_others@1 Int) (assert (>= n_Ack_0_by_others@1 0))
(assert (= n_Ack_0_by_others@1 loc_not_sent_Ack->loc_sent_Ack.10@1))
(declare-const n_Ready_0@1 Int) (assert (>= n_Ready_0@1 0))
(assert (= n_Ready_0@1 loc_not_sent_Ready->loc_sent_Ready_0.14@1))
(declare-const n_Ack_1_by_others@1 Int) (assert (>= n_Ack_1_by_others@1 0))
(assert (= n_Ack_1_by_others@1 loc_not_sent_Ack->loc_sent_Ack.11@1))
(declare-const n_Ready_1@1 Int) (assert (>= n_Ready_1@1 0))
(assert (= n_Ready_1@1 loc_not_sent_Ready->loc_sent_Ready_1.15@1))
(assert (>= loc_not_fast_not_slow@1 1))

; The guard n_Proposal_0_by_leader >= n_leader
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.2@1 1) (>= n_Proposal_0_by_leader@1 n_leader@0)))

; The guard n_Proposal_1_by_leader >= n_leader
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.3@1 1) (>= n_Proposal_1_by_leader@1 n_leader@0)))

; The guard n_Proposal_0_by_leader >= n_leader
(assert (=> (>= loc_leader_not_sent_Echo->loc_sent_Echo.4@1 1) (>= n_Proposal_0_by_leader@1 n_leader@0)))

; The guard n_Proposal_1_by_leader >= n_leader
(assert (=> (>= loc_leader_not_sent_Echo->loc_sent_Echo.5@1 1) (>= n_Proposal_1_by_leader@1 n_leader@0)))

; The guard 2*n_leader + 2*n_Echo_0_by_others >= N - 2*F + 2
(assert (=> (>= loc_not_sent_Vote->loc_sent_Vote.6@1 1) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) (* 2 F)) (+ N 2))))

; The guard 2*n_leader + 2*n_Echo_1_by_others >= N - 2*F + 2
(assert (=> (>= loc_not_sent_Vote->loc_sent_Vote.7@1 1) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) (* 2 F)) (+ N 2))))

; The guard 2*n_leader + 2*n_Echo_0_by_others >= N - 2*F + 2
(assert (=> (>= loc_leader_not_sent_Vote->loc_sent_Vote.8@1 1) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) (* 2 F)) (+ N 2))))

; The guard 2*n_leader + 2*n_Echo_1_by_others >= N - 2*F + 2
(assert (=> (>= loc_leader_not_sent_Vote->loc_sent_Vote.9@1 1) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) (* 2 F)) (+ N 2))))

; The guard ACKS == 1 && (2*n_leader + 2*n_Echo_0_by_others > N - F || 2*n_leader + 2*n_Vote_0_by_others > N - F)
(assert (=> (>= loc_not_sent_Ack->loc_sent_Ack.10@1 1) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1))))))

; The guard ACKS == 1 && (2*n_leader + 2*n_Echo_1_by_others > N - F || 2*n_leader + 2*n_Vote_1_by_others > N - F)
(assert (=> (>= loc_not_sent_Ack->loc_sent_Ack.11@1 1) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1))))))

; The guard ACKS == 1 && (2*n_leader + 2*n_Echo_0_by_others > N - F || 2*n_leader + 2*n_Vote_0_by_others > N - F)
(assert (=> (>= loc_leader_not_sent_Ack->loc_sent_Ack.12@1 1) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1))))))

; The guard ACKS == 1 && (2*n_leader + 2*n_Echo_1_by_others > N - F || 2*n_leader + 2*n_Vote_1_by_others > N - F)
(assert (=> (>= loc_leader_not_sent_Ack->loc_sent_Ack.13@1 1) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1))))))

; The guard (ACKS == 0 && (2*n_leader + 2*n_Echo_0_by_others > N - F || 2*n_leader + 2*n_Vote_0_by_others > N - F)) || (ACKS == 1 && 2*n_leader + 2*n_Ack_0_by_others > N - ...
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready_0.14@1 1) (or (and (>= 0 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1)))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (>= (+ (* 2 n_leader@0) (* 2 n_Ack_0_by_others@1) F) (+ N 1))) (>= n_Ready_0@1 2))))

; The guard (ACKS == 0 && (2*n_leader + 2*n_Echo_1_by_others > N - F || 2*n_leader + 2*n_Vote_1_by_others > N - F)) || (ACKS == 1 && 2*n_leader + 2*n_Ack_1_by_others > N - ...
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready_1.15@1 1) (or (and (>= 0 ACKS@param) (or (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)) (>= (+ (* 2 n_leader@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1)))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (>= (+ (* 2 n_leader@0) (* 2 n_Ack_1_by_others@1) F) (+ N 1))) (>= n_Ready_1@1 2))))

; The guard n_leader + n_Echo_0_by_others >= 2 - F && 2*n_leader + 2*n_Echo_0_by_others >= N
(assert (=> (>= group.16@1 1) (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N))))

; The guard n_Ready_0 >= F + 1
(assert (=> (>= group.17@1 1) (>= n_Ready_0@1 (+ F 1))))

; The guard n_leader + n_Echo_1_by_others >= 2 - F && 2*n_leader + 2*n_Echo_1_by_others >= N
(assert (=> (>= group.18@1 1) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N))))

; The guard n_Ready_1 >= F + 1
(assert (=> (>= group.19@1 1) (>= n_Ready_1@1 (+ F 1))))

; To break the property, from here on: loc_not_fast_not_slow != 0 && (loc_leader_not_sent_Proposal == 0 || (loc_fast_0 != 0 && n_leader + n_Echo_1_by_others >= 2 - F && 2*n_leader + ...
(assert (>= loc_not_fast_not_slow@1 1))
(assert (or (>= 0 loc_leader_not_sent_Proposal@1) (and (>= loc_fast_0@1 1) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= loc_slow_0@1 1) (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1))) (and (>= loc_fast_1@1 1) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= loc_slow_1@1 1) (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= loc_fast_0_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (>= n_Ready_0@1 (+ F 1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)))))) (and (>= loc_fast_0_slow_1@1 1) (or (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1)))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))))))) (and (>= loc_fast_1_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_0@1 (+ F 1)))))) (and (>= loc_fast_1_slow_1@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)))) (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1))))))))
(assert (or (>= 0 (+ loc_not_sent_Echo@1 loc_leader_not_sent_Echo@1)) (and (>= 0 n_Proposal_0_by_leader@1) (>= 0 n_Proposal_1_by_leader@1)) (and (>= loc_fast_0@1 1) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= loc_slow_0@1 1) (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1))) (and (>= loc_fast_1@1 1) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= loc_slow_1@1 1) (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= loc_fast_0_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (>= n_Ready_0@1 (+ F 1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)))))) (and (>= loc_fast_0_slow_1@1 1) (or (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1)))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))))))) (and (>= loc_fast_1_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_0@1 (+ F 1)))))) (and (>= loc_fast_1_slow_1@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)))) (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1))))))))
(assert (or (>= 0 (+ loc_not_sent_Vote@1 loc_leader_not_sent_Vote@1)) (and (>= N (+ (* 2 n_Echo_0_by_others@1) 1)) (>= N (+ (* 2 n_Echo_1_by_others@1) 1))) (and (>= loc_fast_0@1 1) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= loc_slow_0@1 1) (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1))) (and (>= loc_fast_1@1 1) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= loc_slow_1@1 1) (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= loc_fast_0_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (>= n_Ready_0@1 (+ F 1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)))))) (and (>= loc_fast_0_slow_1@1 1) (or (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1)))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))))))) (and (>= loc_fast_1_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_0@1 (+ F 1)))))) (and (>= loc_fast_1_slow_1@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)))) (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1))))))))
(assert (or (>= 0 (+ loc_not_sent_Ack@1 loc_leader_not_sent_Ack@1)) (and (or (>= 0 ACKS@param) (>= ACKS@param 2) (and (>= (+ N F) (+ (* 2 n_Echo_0_by_others@1) 2)) (>= (+ N F) (+ (* 2 n_Vote_0_by_others@1) 2)))) (or (>= 0 ACKS@param) (>= ACKS@param 2) (and (>= (+ N F) (+ (* 2 n_Echo_1_by_others@1) 2)) (>= (+ N F) (+ (* 2 n_Vote_1_by_others@1) 2))))) (and (>= loc_fast_0@1 1) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= loc_slow_0@1 1) (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1))) (and (>= loc_fast_1@1 1) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= loc_slow_1@1 1) (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= loc_fast_0_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (>= n_Ready_0@1 (+ F 1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)))))) (and (>= loc_fast_0_slow_1@1 1) (or (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1)))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))))))) (and (>= loc_fast_1_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_0@1 (+ F 1)))))) (and (>= loc_fast_1_slow_1@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)))) (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1))))))))
(assert (or (>= 0 loc_not_sent_Ready@1) (and (or (>= ACKS@param 1) (and (>= (+ N F) (+ (* 2 n_Echo_0_by_others@1) 2)) (>= (+ N F) (+ (* 2 n_Vote_0_by_others@1) 2)))) (or (>= 0 ACKS@param) (>= ACKS@param 2) (>= (+ N F) (+ (* 2 n_Ack_0_by_others@1) 2))) (>= F n_Ready_0@1) (or (>= ACKS@param 1) (and (>= (+ N F) (+ (* 2 n_Echo_1_by_others@1) 2)) (>= (+ N F) (+ (* 2 n_Vote_1_by_others@1) 2)))) (or (>= 0 ACKS@param) (>= ACKS@param 2) (>= (+ N F) (+ (* 2 n_Ack_1_by_others@1) 2))) (>= F n_Ready_1@1)) (and (>= loc_fast_0@1 1) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= loc_slow_0@1 1) (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1))) (and (>= loc_fast_1@1 1) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= loc_slow_1@1 1) (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= loc_fast_0_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (>= n_Ready_0@1 (+ F 1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)))))) (and (>= loc_fast_0_slow_1@1 1) (or (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1)))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))))))) (and (>= loc_fast_1_slow_0@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_0@1 (+ F 1))))) (and (>= n_Ready_1@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_0@1 (+ F 1)))))) (and (>= loc_fast_1_slow_1@1 1) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (or (and (>= n_Ready_0@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)))) (and (>= n_Ready_0@1 (+ F 1)) (or (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= n_Ready_1@1 (+ F 1)) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (>= n_Ready_1@1 (+ F 1))))))))
(assert (or (>= 0 loc_not_fast_not_slow@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (>= (* 2 F) n_Ready_0@1) (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3))) (>= (* 2 F) n_Ready_1@1))))
(assert (or (>= 0 loc_fast_0@1) (and (>= (* 2 F) n_Ready_0@1) (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3))) (>= (* 2 F) n_Ready_1@1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N))))
(assert (or (>= 0 loc_slow_0@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3))) (>= (* 2 F) n_Ready_1@1)) (and (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1)))))
(assert (or (>= 0 loc_fast_1@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (>= (* 2 F) n_Ready_0@1) (>= (* 2 F) n_Ready_1@1)) (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N))))
(assert (or (>= 0 loc_slow_1@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (>= (* 2 F) n_Ready_0@1) (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3)))) (and (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1)))))
(assert (or (>= 0 loc_fast_0_slow_0@1) (and (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3))) (>= (* 2 F) n_Ready_1@1)) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1)))))
(assert (or (>= 0 loc_fast_0_slow_1@1) (and (>= (* 2 F) n_Ready_0@1) (or (>= 0 n_Echo_1_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_1_by_others@1) 3)))) (and (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1))) (and (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N) (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N))))
(assert (or (>= 0 loc_fast_1_slow_0@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (>= (* 2 F) n_Ready_1@1)) (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_1@1 (+ F 1)) (>= n_Ready_0@1 (+ F 1)))))
(assert (or (>= 0 loc_fast_1_slow_1@1) (and (or (>= 0 n_Echo_0_by_others@1) (>= (+ N (* 2 F)) (+ (* 2 n_Echo_0_by_others@1) 3))) (>= (* 2 F) n_Ready_0@1)) (and (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N) (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2) (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N)) (and (>= n_Ready_0@1 (+ F 1)) (>= n_Ready_1@1 (+ F 1)))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_not_leader@0 loc_leader@0 loc_not_sent_Proposal@0 loc_leader_not_sent_Proposal@1 loc_leader_sent_Proposal@1 loc_not_sent_Echo@1 loc_leader_not_sent_Echo@1 loc_sent_Echo@1 loc_not_sent_Vote@1 loc_leader_not_sent_Vote@1 loc_sent_Vote@1 loc_not_sent_Ack@1 loc_leader_not_sent_Ack@1 loc_sent_Ack@1 loc_not_sent_Ready@1 loc_sent_Ready_0@1 loc_sent_Ready_1@1 loc_not_fast_not_slow@1 loc_fast_0@1 loc_slow_0@1 loc_fast_1@1 loc_slow_1@1 loc_fast_0_slow_0@1 loc_fast_0_slow_1@1 loc_fast_1_slow_0@1 loc_fast_1_slow_1@1 loc_clock@0) 1))

; Atom 0 is n_Proposal_0_by_leader >= n_leader. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= 0 n_leader@0))
(define-fun atom.0.after@1 () Bool (>= n_Proposal_0_by_leader@1 n_leader@0))
(declare-const flip.0@1 Int)

; Atom 1 is n_Proposal_1_by_leader >= n_leader. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= 0 n_leader@0))
(define-fun atom.1.after@1 () Bool (>= n_Proposal_1_by_leader@1 n_leader@0))
(declare-const flip.1@1 Int)

; Atom 2 is 2*n_leader + 2*n_Echo_0_by_others >= N - 2*F + 2. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 F)) (+ N 2)))
(define-fun atom.2.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) (* 2 F)) (+ N 2)))
(declare-const flip.2@1 Int)

; Atom 3 is 2*n_leader + 2*n_Echo_1_by_others >= N - 2*F + 2. flip.3@1 is when it turns true in segment 1.
(define-fun atom.3.before@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 F)) (+ N 2)))
(define-fun atom.3.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) (* 2 F)) (+ N 2)))
(declare-const flip.3@1 Int)

; Atom 4 is 2*n_leader + 2*n_Echo_0_by_others > N - F. flip.4@1 is when it turns true in segment 1.
(define-fun atom.4.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.4.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1) F) (+ N 1)))
(declare-const flip.4@1 Int)

; Atom 5 is 2*n_leader + 2*n_Vote_0_by_others > N - F. flip.5@1 is when it turns true in segment 1.
(define-fun atom.5.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.5.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Vote_0_by_others@1) F) (+ N 1)))
(declare-const flip.5@1 Int)

; Atom 6 is 2*n_leader + 2*n_Echo_1_by_others > N - F. flip.6@1 is when it turns true in segment 1.
(define-fun atom.6.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.6.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1) F) (+ N 1)))
(declare-const flip.6@1 Int)

; Atom 7 is 2*n_leader + 2*n_Vote_1_by_others > N - F. flip.7@1 is when it turns true in segment 1.
(define-fun atom.7.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.7.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Vote_1_by_others@1) F) (+ N 1)))
(declare-const flip.7@1 Int)

; Atom 8 is 2*n_leader + 2*n_Ack_0_by_others > N - F. flip.8@1 is when it turns true in segment 1.
(define-fun atom.8.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.8.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Ack_0_by_others@1) F) (+ N 1)))
(declare-const flip.8@1 Int)

; Atom 9 is n_Ready_0 >= 1. flip.9@1 is when it turns true in segment 1.
(define-fun atom.9.after@1 () Bool (>= n_Ready_0@1 1))
(declare-const flip.9@1 Int)

; Atom 10 is 2*n_leader + 2*n_Ack_1_by_others > N - F. flip.10@1 is when it turns true in segment 1.
(define-fun atom.10.before@1 () Bool (>= (+ (* 2 n_leader@0) F) (+ N 1)))
(define-fun atom.10.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Ack_1_by_others@1) F) (+ N 1)))
(declare-const flip.10@1 Int)

; Atom 11 is n_Ready_1 >= 1. flip.11@1 is when it turns true in segment 1.
(define-fun atom.11.after@1 () Bool (>= n_Ready_1@1 1))
(declare-const flip.11@1 Int)

; Atom 12 is n_leader + n_Echo_0_by_others >= 2 - F. flip.12@1 is when it turns true in segment 1.
(define-fun atom.12.before@1 () Bool (>= (+ n_leader@0 F) 2))
(define-fun atom.12.after@1 () Bool (>= (+ n_leader@0 n_Echo_0_by_others@1 F) 2))
(declare-const flip.12@1 Int)

; Atom 13 is 2*n_leader + 2*n_Echo_0_by_others >= N. flip.13@1 is when it turns true in segment 1.
(define-fun atom.13.before@1 () Bool (>= (* 2 n_leader@0) N))
(define-fun atom.13.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_0_by_others@1)) N))
(declare-const flip.13@1 Int)

; Atom 14 is n_Ready_0 >= F + 1. flip.14@1 is when it turns true in segment 1.
(define-fun atom.14.before@1 () Bool (>= 0 (+ F 1)))
(define-fun atom.14.after@1 () Bool (>= n_Ready_0@1 (+ F 1)))
(declare-const flip.14@1 Int)

; Atom 15 is n_leader + n_Echo_1_by_others >= 2 - F. flip.15@1 is when it turns true in segment 1.
(define-fun atom.15.before@1 () Bool (>= (+ n_leader@0 F) 2))
(define-fun atom.15.after@1 () Bool (>= (+ n_leader@0 n_Echo_1_by_others@1 F) 2))
(declare-const flip.15@1 Int)

; Atom 16 is 2*n_leader + 2*n_Echo_1_by_others >= N. flip.16@1 is when it turns true in segment 1.
(define-fun atom.16.before@1 () Bool (>= (* 2 n_leader@0) N))
(define-fun atom.16.after@1 () Bool (>= (+ (* 2 n_leader@0) (* 2 n_Echo_1_by_others@1)) N))
(declare-const flip.16@1 Int)

; Atom 17 is n_Ready_1 >= F + 1. flip.17@1 is when it turns true in segment 1.
(define-fun atom.17.before@1 () Bool (>= 0 (+ F 1)))
(define-fun atom.17.after@1 () Bool (>= n_Ready_1@1 (+ F 1)))
(declare-const flip.17@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.0@1 n_leader@0) (>= n_leader@0 0))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= loc_leader_not_sent_Proposal->loc_leader_sent_Proposal.1@1 n_leader@0) (>= n_leader@0 0))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.2@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ (* 2 n_leader@0) (* 2 F) (* 2 early.2.2@1)) (+ N 2)) (>= (+ N 3) (+ (* 2 n_leader@0) (* 2 F))))))

; Only rules that can fire before atom 3 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.3.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.3@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.3.before@1) atom.3.after@1) (and (>= (+ (* 2 n_leader@0) (* 2 F) (* 2 early.3.3@1)) (+ N 2)) (>= (+ N 3) (+ (* 2 n_leader@0) (* 2 F))))))

; Only rules that can fire before atom 4 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.4.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.4@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.4.before@1) atom.4.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.4.2@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 5 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.5.6@1 () Int (ite (or atom.2.before@1 (and atom.2.after@1 (>= flip.5@1 (+ flip.2@1 1)))) loc_not_sent_Vote->loc_sent_Vote.6@1 0))
(assert (=> (and (not atom.5.before@1) atom.5.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.5.6@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 6 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.6.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.6@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.6.before@1) atom.6.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.6.3@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 7 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.7.7@1 () Int (ite (or atom.3.before@1 (and atom.3.after@1 (>= flip.7@1 (+ flip.3@1 1)))) loc_not_sent_Vote->loc_sent_Vote.7@1 0))
(assert (=> (and (not atom.7.before@1) atom.7.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.7.7@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 8 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.8.10@1 () Int (ite (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.8@1 (+ flip.4@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.8@1 (+ flip.5@1 1)))))) loc_not_sent_Ack->loc_sent_Ack.10@1 0))
(assert (=> (and (not atom.8.before@1) atom.8.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.8.10@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 9 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.9.14@1 () Int (ite (or (and (>= 0 ACKS@param) (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.9@1 (+ flip.4@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.9@1 (+ flip.5@1 1)))))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or atom.8.before@1 (and atom.8.after@1 (>= flip.9@1 (+ flip.8@1 1)))))) loc_not_sent_Ready->loc_sent_Ready_0.14@1 0))
(assert (=> atom.9.after@1 (>= early.9.14@1 1)))

; Only rules that can fire before atom 10 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.10.11@1 () Int (ite (and (>= ACKS@param 1) (>= 1 ACKS@param) (or (or atom.6.before@1 (and atom.6.after@1 (>= flip.10@1 (+ flip.6@1 1)))) (or atom.7.before@1 (and atom.7.after@1 (>= flip.10@1 (+ flip.7@1 1)))))) loc_not_sent_Ack->loc_sent_Ack.11@1 0))
(assert (=> (and (not atom.10.before@1) atom.10.after@1) (and (>= (+ (* 2 n_leader@0) F (* 2 early.10.11@1)) (+ N 1)) (>= (+ N 2) (+ (* 2 n_leader@0) F)))))

; Only rules that can fire before atom 11 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.11.15@1 () Int (ite (or (and (>= 0 ACKS@param) (or (or atom.6.before@1 (and atom.6.after@1 (>= flip.11@1 (+ flip.6@1 1)))) (or atom.7.before@1 (and atom.7.after@1 (>= flip.11@1 (+ flip.7@1 1)))))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or atom.10.before@1 (and atom.10.after@1 (>= flip.11@1 (+ flip.10@1 1)))))) loc_not_sent_Ready->loc_sent_Ready_1.15@1 0))
(assert (=> atom.11.after@1 (>= early.11.15@1 1)))

; Only rules that can fire before atom 12 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.12.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.12@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.12.before@1) atom.12.after@1) (and (>= (+ n_leader@0 F early.12.2@1) 2) (>= 2 (+ n_leader@0 F)))))

; Only rules that can fire before atom 13 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.13.2@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.13@1 (+ flip.0@1 1)))) loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(assert (=> (and (not atom.13.before@1) atom.13.after@1) (and (>= (+ (* 2 n_leader@0) (* 2 early.13.2@1)) N) (>= (+ N 1) (* 2 n_leader@0)))))

; Only rules that can fire before atom 14 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.14.14@1 () Int (ite (or (and (>= 0 ACKS@param) (or (or atom.4.before@1 (and atom.4.after@1 (>= flip.14@1 (+ flip.4@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.14@1 (+ flip.5@1 1)))))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or atom.8.before@1 (and atom.8.after@1 (>= flip.14@1 (+ flip.8@1 1))))) (and atom.9.after@1 (>= flip.14@1 (+ flip.9@1 1)))) loc_not_sent_Ready->loc_sent_Ready_0.14@1 0))
(assert (=> (and (not atom.14.before@1) atom.14.after@1) (and (>= early.14.14@1 (+ F 1)) (>= (+ F 1) 0))))

; Only rules that can fire before atom 15 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.15.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.15@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.15.before@1) atom.15.after@1) (and (>= (+ n_leader@0 F early.15.3@1) 2) (>= 2 (+ n_leader@0 F)))))

; Only rules that can fire before atom 16 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.16.3@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.16@1 (+ flip.1@1 1)))) loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(assert (=> (and (not atom.16.before@1) atom.16.after@1) (and (>= (+ (* 2 n_leader@0) (* 2 early.16.3@1)) N) (>= (+ N 1) (* 2 n_leader@0)))))

; Only rules that can fire before atom 17 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.17.15@1 () Int (ite (or (and (>= 0 ACKS@param) (or (or atom.6.before@1 (and atom.6.after@1 (>= flip.17@1 (+ flip.6@1 1)))) (or atom.7.before@1 (and atom.7.after@1 (>= flip.17@1 (+ flip.7@1 1)))))) (and (>= ACKS@param 1) (>= 1 ACKS@param) (or atom.10.before@1 (and atom.10.after@1 (>= flip.17@1 (+ flip.10@1 1))))) (and atom.11.after@1 (>= flip.17@1 (+ flip.11@1 1)))) loc_not_sent_Ready->loc_sent_Ready_1.15@1 0))
(assert (=> (and (not atom.17.before@1) atom.17.after@1) (and (>= early.17.15@1 (+ F 1)) (>= (+ F 1) 0))))

(check-sat)
