; Obligation 1 of 1 for Integrity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_proposal_0_state_working@0 Int) (assert (>= loc_proposal_0_state_working@0 0))
(declare-const loc_proposal_1_state_working@0 Int) (assert (>= loc_proposal_1_state_working@0 0))
(declare-const c_the_choice_for_none_of_0_1@0 Int) (assert (>= c_the_choice_for_none_of_0_1@0 0))
(declare-const c_the_choice_from_0_1@0 Int) (assert (>= c_the_choice_from_0_1@0 0))
(assert (>= (+ loc_proposal_0_state_working@0 loc_proposal_1_state_working@0) N))
(assert (>= N (+ loc_proposal_0_state_working@0 loc_proposal_1_state_working@0)))
(assert (>= 1 c_the_choice_for_none_of_0_1@0))
(assert (>= 1 c_the_choice_from_0_1@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 Int) (assert (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 0))
(declare-const loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 Int) (assert (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 0))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.2@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.2@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.8@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.8@1 0))
(define-fun group.2@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.2@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.8@1))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.3@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.3@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.9@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.9@1 0))
(define-fun group.3@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.3@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.9@1))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.4@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.4@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.10@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.10@1 0))
(define-fun group.4@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.4@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.10@1))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.5@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.5@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.11@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.11@1 0))
(define-fun group.5@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.5@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.11@1))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.6@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.6@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.12@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.12@1 0))
(define-fun group.6@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.6@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.12@1))
(declare-const loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.7@1 Int) (assert (>= loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.7@1 0))
(declare-const loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.13@1 Int) (assert (>= loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.13@1 0))
(define-fun group.7@1 () Int (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.7@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.13@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_proposal_0_state_working@1 Int) (assert (>= loc_proposal_0_state_working@1 0))
(assert (= (+ loc_proposal_0_state_working@1 loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1) loc_proposal_0_state_working@0))
(declare-const loc_proposal_1_state_working@1 Int) (assert (>= loc_proposal_1_state_working@1 0))
(assert (= (+ loc_proposal_1_state_working@1 loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1) loc_proposal_1_state_working@0))
(declare-const loc_proposal_0_state_proposed@1 Int) (assert (>= loc_proposal_0_state_proposed@1 0))
(assert (= (+ loc_proposal_0_state_proposed@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.2@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.3@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.4@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.5@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.6@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.7@1) loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1))
(declare-const loc_proposal_1_state_proposed@1 Int) (assert (>= loc_proposal_1_state_proposed@1 0))
(assert (= (+ loc_proposal_1_state_proposed@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.8@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.9@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.10@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.11@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.12@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.13@1) loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1))
(declare-const loc_proposal_0_state_decided_decision_0@1 Int) (assert (>= loc_proposal_0_state_decided_decision_0@1 0))
(assert (= loc_proposal_0_state_decided_decision_0@1 (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.2@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.5@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_0.6@1)))
(declare-const loc_proposal_0_state_decided_decision_1@1 Int) (assert (>= loc_proposal_0_state_decided_decision_1@1 0))
(assert (= loc_proposal_0_state_decided_decision_1@1 (+ loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.3@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.4@1 loc_proposal_0_state_proposed->loc_proposal_0_state_decided_decision_1.7@1)))
(declare-const loc_proposal_1_state_decided_decision_0@1 Int) (assert (>= loc_proposal_1_state_decided_decision_0@1 0))
(assert (= loc_proposal_1_state_decided_decision_0@1 (+ loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.8@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.11@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_0.12@1)))
(declare-const loc_proposal_1_state_decided_decision_1@1 Int) (assert (>= loc_proposal_1_state_decided_decision_1@1 0))
(assert (= loc_proposal_1_state_decided_decision_1@1 (+ loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.9@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.10@1 loc_proposal_1_state_proposed->loc_proposal_1_state_decided_decision_1.13@1)))
(declare-const n_state_not_working@1 Int) (assert (>= n_state_not_working@1 0))
(assert (= n_state_not_working@1 (+ loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1)))
(declare-const n_proposal_0_state_not_working@1 Int) (assert (>= n_proposal_0_state_not_working@1 0))
(assert (= n_proposal_0_state_not_working@1 loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1))
(declare-const n_proposal_1_state_not_working@1 Int) (assert (>= n_proposal_1_state_not_working@1 0))
(assert (= n_proposal_1_state_not_working@1 loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working == 0 && c_the_choice_for_none_of_0_1 == 0
(assert (=> (>= group.2@1 1) (and (>= n_state_not_working@1 N) (>= 0 c_the_choice_for_none_of_0_1@0))))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working == 0 && c_the_choice_for_none_of_0_1 >= 1
(assert (=> (>= group.3@1 1) (and (>= n_state_not_working@1 N) (>= c_the_choice_for_none_of_0_1@0 1))))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working >= 1
(assert (=> (>= group.4@1 1) (and (>= n_state_not_working@1 N) (>= n_proposal_1_state_not_working@1 1))))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working >= 1 && n_proposal_1_state_not_working == 0
(assert (=> (>= group.5@1 1) (and (>= n_state_not_working@1 N) (>= n_proposal_0_state_not_working@1 1))))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working >= 1 && n_proposal_1_state_not_working >= 1 && c_the_choice_from_0_1 == 0
(assert (=> (>= group.6@1 1) (and (>= n_state_not_working@1 N) (>= n_proposal_0_state_not_working@1 1) (>= n_proposal_1_state_not_working@1 1) (>= 0 c_the_choice_from_0_1@0))))

; The guard n_state_not_working >= N && n_proposal_0_state_not_working >= 1 && n_proposal_1_state_not_working >= 1 && c_the_choice_from_0_1 >= 1
(assert (=> (>= group.7@1 1) (and (>= n_state_not_working@1 N) (>= n_proposal_0_state_not_working@1 1) (>= n_proposal_1_state_not_working@1 1) (>= c_the_choice_from_0_1@0 1))))

; To break the property, here: (loc_proposal_0_state_working == 0 && loc_proposal_0_state_proposed == 0 && loc_proposal_0_state_decided_decision_0 == 0 && ...
(assert (or (and (>= 0 (+ loc_proposal_0_state_working@1 loc_proposal_0_state_proposed@1 loc_proposal_0_state_decided_decision_0@1 loc_proposal_0_state_decided_decision_1@1)) (>= (+ loc_proposal_0_state_decided_decision_0@1 loc_proposal_1_state_decided_decision_0@1) 1)) (and (>= 0 (+ loc_proposal_1_state_working@1 loc_proposal_1_state_proposed@1 loc_proposal_1_state_decided_decision_0@1 loc_proposal_1_state_decided_decision_1@1)) (>= (+ loc_proposal_0_state_decided_decision_1@1 loc_proposal_1_state_decided_decision_1@1) 1))))

; Atom 0 is n_state_not_working >= N. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= 0 N))
(define-fun atom.0.after@1 () Bool (>= n_state_not_working@1 N))
(declare-const flip.0@1 Int)

; Atom 1 is n_proposal_0_state_not_working >= 1. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.after@1 () Bool (>= n_proposal_0_state_not_working@1 1))
(declare-const flip.1@1 Int)

; Atom 2 is n_proposal_1_state_not_working >= 1. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.after@1 () Bool (>= n_proposal_1_state_not_working@1 1))
(declare-const flip.2@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= (+ loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1) N) (>= N 0))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> atom.1.after@1 (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 1)))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> atom.2.after@1 (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 1)))

; One moment at which all holds of n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working == 0 && c_the_choice_for_none_of_0_1 == 0
(declare-const moment.0.0@1 Int) (assert (>= moment.0.0@1 0))
(assert (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 moment.0.0@1))
(declare-const moment.0.1@1 Int) (assert (>= moment.0.1@1 0))
(assert (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 moment.0.1@1))
(assert (=> (>= group.2@1 1) (and (>= (+ moment.0.0@1 moment.0.1@1) N) (>= 0 moment.0.0@1) (>= 0 moment.0.1@1) (>= 0 c_the_choice_for_none_of_0_1@0))))

; One moment at which all holds of n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working == 0 && c_the_choice_for_none_of_0_1 >= 1
(declare-const moment.1.0@1 Int) (assert (>= moment.1.0@1 0))
(assert (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 moment.1.0@1))
(declare-const moment.1.1@1 Int) (assert (>= moment.1.1@1 0))
(assert (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 moment.1.1@1))
(assert (=> (>= group.3@1 1) (and (>= (+ moment.1.0@1 moment.1.1@1) N) (>= 0 moment.1.0@1) (>= 0 moment.1.1@1) (>= c_the_choice_for_none_of_0_1@0 1))))

; One moment at which all holds of n_state_not_working >= N && n_proposal_0_state_not_working == 0 && n_proposal_1_state_not_working >= 1
(declare-const moment.2.0@1 Int) (assert (>= moment.2.0@1 0))
(assert (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 moment.2.0@1))
(declare-const moment.2.1@1 Int) (assert (>= moment.2.1@1 0))
(assert (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 moment.2.1@1))
(assert (=> (>= group.4@1 1) (and (>= (+ moment.2.0@1 moment.2.1@1) N) (>= 0 moment.2.0@1) (>= moment.2.1@1 1))))

; One moment at which all holds of n_state_not_working >= N && n_proposal_0_state_not_working >= 1 && n_proposal_1_state_not_working == 0
(declare-const moment.3.0@1 Int) (assert (>= moment.3.0@1 0))
(assert (>= loc_proposal_0_state_working->loc_proposal_0_state_proposed.0@1 moment.3.0@1))
(declare-const moment.3.1@1 Int) (assert (>= moment.3.1@1 0))
(assert (>= loc_proposal_1_state_working->loc_proposal_1_state_proposed.1@1 moment.3.1@1))
(assert (=> (>= group.5@1 1) (and (>= (+ moment.3.0@1 moment.3.1@1) N) (>= moment.3.0@1 1) (>= 0 moment.3.1@1))))

(check-sat)
