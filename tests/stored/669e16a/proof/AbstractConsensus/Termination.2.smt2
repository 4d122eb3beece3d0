; Obligation 2 of 2 for Termination: schema 2, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const Nodes@param Int) (assert (>= Nodes@param 0))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_input_a_decision_None@0 Int) (assert (>= loc_input_a_decision_None@0 0))
(declare-const loc_input_b_decision_None@0 Int) (assert (>= loc_input_b_decision_None@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(declare-const c_choose_a_b@0 Int) (assert (>= c_choose_a_b@0 0))
(assert (>= (+ loc_input_a_decision_None@0 loc_input_b_decision_None@0) Nodes@param))
(assert (>= Nodes@param (+ loc_input_a_decision_None@0 loc_input_b_decision_None@0)))
(assert (>= 1 c_choose_a_b@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 Int) (assert (>= loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 0))
(declare-const loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 Int) (assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 0))
(declare-const loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 Int) (assert (>= loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 0))
(declare-const loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 Int) (assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1 0))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@1 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@1 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@1 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@1 0))
(define-fun group.4@1 () Int (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@1))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@1 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@1 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@1 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@1 0))
(define-fun group.5@1 () Int (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_input_a_decision_None@1 Int) (assert (>= loc_input_a_decision_None@1 0))
(assert (= (+ loc_input_a_decision_None@1 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1) loc_input_a_decision_None@0))
(declare-const loc_input_b_decision_None@1 Int) (assert (>= loc_input_b_decision_None@1 0))
(assert (= (+ loc_input_b_decision_None@1 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1) loc_input_b_decision_None@0))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 0))
(assert (= (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@1) (+ loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1)))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None@1 0))
(assert (= (+ loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@1) loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None@1 0))
(assert (= (+ loc_input_b_offered_set_pool_b_true_decision_None@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@1) loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@1 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@1 0))
(assert (= loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@1 (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@1)))
(declare-const loc_input_a_offered_set_pool_a_true_decision_not_None@1 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_not_None@1 0))
(assert (= loc_input_a_offered_set_pool_a_true_decision_not_None@1 (+ loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@1)))
(declare-const loc_input_b_offered_set_pool_b_true_decision_not_None@1 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_not_None@1 0))
(assert (= loc_input_b_offered_set_pool_b_true_decision_not_None@1 (+ loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@1)))
(declare-const n_offered_set_pool_b_true@1 Int) (assert (>= n_offered_set_pool_b_true@1 0))
(assert (= n_offered_set_pool_b_true@1 (+ loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1)))
(declare-const n_offered_set_pool_a_true@1 Int) (assert (>= n_offered_set_pool_a_true@1 0))
(assert (= n_offered_set_pool_a_true@1 (+ loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1)))
(declare-const n_offered@1 Int) (assert (>= n_offered@1 0))
(assert (= n_offered@1 (+ loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@1 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@1)))

; The guard n_offered_set_pool_b_true >= 1
(assert (=> (>= loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@1 1) (>= n_offered_set_pool_b_true@1 2)))

; The guard n_offered_set_pool_b_true == 0

; The guard n_offered_set_pool_a_true >= 1
(assert (=> (>= loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@1 1) (>= n_offered_set_pool_a_true@1 2)))

; The guard n_offered_set_pool_a_true == 0

; The guard (n_offered_set_pool_a_true >= 1 && n_offered_set_pool_b_true == 0 && n_offered >= Nodes) || (n_offered_set_pool_a_true >= 1 && c_choose_a_b == 0 && n_offered ...
(assert (=> (>= group.4@1 1) (or (and (>= n_offered_set_pool_a_true@1 1) (>= n_offered@1 Nodes@param)) (and (>= n_offered_set_pool_a_true@1 1) (>= 0 c_choose_a_b@0) (>= n_offered@1 Nodes@param)))))

; The guard (n_offered_set_pool_a_true == 0 && n_offered_set_pool_b_true >= 1 && n_offered >= Nodes) || (n_offered_set_pool_b_true >= 1 && c_choose_a_b >= 1 && n_offered ...
(assert (=> (>= group.5@1 1) (or (and (>= n_offered_set_pool_b_true@1 1) (>= n_offered@1 Nodes@param)) (and (>= n_offered_set_pool_b_true@1 1) (>= c_choose_a_b@0 1) (>= n_offered@1 Nodes@param)))))

; To break the property, here: loc_input_a_decision_None == 0 && loc_input_b_decision_None == 0 && loc_offered_set_pool_a_true_set_pool_b_true_decision_None == 0 && ...
(assert (>= 0 (+ loc_input_a_decision_None@1 loc_input_b_decision_None@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_b_offered_set_pool_b_true_decision_None@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@1 loc_input_a_offered_set_pool_a_true_decision_not_None@1 loc_input_b_offered_set_pool_b_true_decision_not_None@1)))
(assert (>= (+ loc_input_a_decision_None@1 loc_input_b_decision_None@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_b_offered_set_pool_b_true_decision_None@1) 1))

; Segment 2: any number of steps. FROM->TO.i@2 is how often rule i fires in it.
(declare-const loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 Int) (assert (>= loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 0))
(declare-const loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2 Int) (assert (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2 0))
(declare-const loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 Int) (assert (>= loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 0))
(declare-const loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2 Int) (assert (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2 0))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@2 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@2 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@2 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@2 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@2 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@2 0))
(define-fun group.4@2 () Int (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@2 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@2 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@2))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@2 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@2 0))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@2 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@2 0))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@2 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@2 0))
(define-fun group.5@2 () Int (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@2 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@2 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@2))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const loc_input_a_decision_None@2 Int) (assert (>= loc_input_a_decision_None@2 0))
(assert (= (+ loc_input_a_decision_None@2 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2) loc_input_a_decision_None@1))
(declare-const loc_input_b_decision_None@2 Int) (assert (>= loc_input_b_decision_None@2 0))
(assert (= (+ loc_input_b_decision_None@2 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2) loc_input_b_decision_None@1))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_None@2 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_None@2 0))
(assert (= (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None@2 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@2 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@2) (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_None@1 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2)))
(declare-const loc_input_a_offered_set_pool_a_true_decision_None@2 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_None@2 0))
(assert (= (+ loc_input_a_offered_set_pool_a_true_decision_None@2 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@2 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@2) (+ loc_input_a_offered_set_pool_a_true_decision_None@1 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2)))
(declare-const loc_input_b_offered_set_pool_b_true_decision_None@2 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_None@2 0))
(assert (= (+ loc_input_b_offered_set_pool_b_true_decision_None@2 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@2 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@2) (+ loc_input_b_offered_set_pool_b_true_decision_None@1 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2)))
(declare-const loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@2 Int) (assert (>= loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@2 0))
(assert (= loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@2 (+ loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@1 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.4@2 loc_offered_set_pool_a_true_set_pool_b_true_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None.5@2)))
(declare-const loc_input_a_offered_set_pool_a_true_decision_not_None@2 Int) (assert (>= loc_input_a_offered_set_pool_a_true_decision_not_None@2 0))
(assert (= loc_input_a_offered_set_pool_a_true_decision_not_None@2 (+ loc_input_a_offered_set_pool_a_true_decision_not_None@1 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.6@2 loc_input_a_offered_set_pool_a_true_decision_None->loc_input_a_offered_set_pool_a_true_decision_not_None.7@2)))
(declare-const loc_input_b_offered_set_pool_b_true_decision_not_None@2 Int) (assert (>= loc_input_b_offered_set_pool_b_true_decision_not_None@2 0))
(assert (= loc_input_b_offered_set_pool_b_true_decision_not_None@2 (+ loc_input_b_offered_set_pool_b_true_decision_not_None@1 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.8@2 loc_input_b_offered_set_pool_b_true_decision_None->loc_input_b_offered_set_pool_b_true_decision_not_None.9@2)))
(declare-const n_offered_set_pool_b_true@2 Int) (assert (>= n_offered_set_pool_b_true@2 0))
(assert (= n_offered_set_pool_b_true@2 (+ n_offered_set_pool_b_true@1 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2)))
(declare-const n_offered_set_pool_a_true@2 Int) (assert (>= n_offered_set_pool_a_true@2 0))
(assert (= n_offered_set_pool_a_true@2 (+ n_offered_set_pool_a_true@1 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2)))
(declare-const n_offered@2 Int) (assert (>= n_offered@2 0))
(assert (= n_offered@2 (+ n_offered@1 loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2 loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2)))

; The guard n_offered_set_pool_b_true >= 1
(assert (=> (>= loc_input_a_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.0@2 1) (>= n_offered_set_pool_b_true@2 2)))

; The guard n_offered_set_pool_b_true == 0
(assert (=> (>= loc_input_a_decision_None->loc_input_a_offered_set_pool_a_true_decision_None.1@2 1) (>= 0 n_offered_set_pool_b_true@1)))

; The guard n_offered_set_pool_a_true >= 1
(assert (=> (>= loc_input_b_decision_None->loc_offered_set_pool_a_true_set_pool_b_true_decision_None.2@2 1) (>= n_offered_set_pool_a_true@2 2)))

; The guard n_offered_set_pool_a_true == 0
(assert (=> (>= loc_input_b_decision_None->loc_input_b_offered_set_pool_b_true_decision_None.3@2 1) (>= 0 n_offered_set_pool_a_true@1)))

; The guard (n_offered_set_pool_a_true >= 1 && n_offered_set_pool_b_true == 0 && n_offered >= Nodes) || (n_offered_set_pool_a_true >= 1 && c_choose_a_b == 0 && n_offered ...
(assert (=> (>= group.4@2 1) (or (and (>= n_offered_set_pool_a_true@2 1) (>= 0 n_offered_set_pool_b_true@1) (>= n_offered@2 Nodes@param)) (and (>= n_offered_set_pool_a_true@2 1) (>= 0 c_choose_a_b@0) (>= n_offered@2 Nodes@param)))))

; The guard (n_offered_set_pool_a_true == 0 && n_offered_set_pool_b_true >= 1 && n_offered >= Nodes) || (n_offered_set_pool_b_true >= 1 && c_choose_a_b >= 1 && n_offered ...
(assert (=> (>= group.5@2 1) (or (and (>= 0 n_offered_set_pool_a_true@1) (>= n_offered_set_pool_b_true@2 1) (>= n_offered@2 Nodes@param)) (and (>= n_offered_set_pool_b_true@2 1) (>= c_choose_a_b@0 1) (>= n_offered@2 Nodes@param)))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_input_a_decision_None@2 loc_input_b_decision_None@2 loc_offered_set_pool_a_true_set_pool_b_true_decision_None@2 loc_input_a_offered_set_pool_a_true_decision_None@2 loc_input_b_offered_set_pool_b_true_decision_None@2 loc_offered_set_pool_a_true_set_pool_b_true_decision_not_None@2 loc_input_a_offered_set_pool_a_true_decision_not_None@2 loc_input_b_offered_set_pool_b_true_decision_not_None@2 loc_clock@0) 1))

(check-sat)
