; Obligation 2 of 2 for Small: schema 1.2, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const P Int) (assert (>= P 0))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_x_0_pc_one@0 Int) (assert (>= loc_x_0_pc_one@0 0))
(assert (>= loc_x_0_pc_one@0 P))
(assert (>= P loc_x_0_pc_one@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_x_0_pc_one->loc_x_1_pc_two.0@1 Int) (assert (>= loc_x_0_pc_one->loc_x_1_pc_two.0@1 0))
(declare-const loc_x_1_pc_two->loc_x_2_pc_Done.1@1 Int) (assert (>= loc_x_1_pc_two->loc_x_2_pc_Done.1@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_x_0_pc_one@1 Int) (assert (>= loc_x_0_pc_one@1 0))
(assert (= (+ loc_x_0_pc_one@1 loc_x_0_pc_one->loc_x_1_pc_two.0@1) loc_x_0_pc_one@0))
(declare-const loc_x_1_pc_two@1 Int) (assert (>= loc_x_1_pc_two@1 0))
(assert (= (+ loc_x_1_pc_two@1 loc_x_1_pc_two->loc_x_2_pc_Done.1@1) loc_x_0_pc_one->loc_x_1_pc_two.0@1))
(declare-const loc_x_2_pc_Done@1 Int) (assert (>= loc_x_2_pc_Done@1 0))
(assert (= loc_x_2_pc_Done@1 loc_x_1_pc_two->loc_x_2_pc_Done.1@1))
(declare-const n_x_not_0_pc_not_one@1 Int) (assert (>= n_x_not_0_pc_not_one@1 0))
(assert (= n_x_not_0_pc_not_one@1 loc_x_0_pc_one->loc_x_1_pc_two.0@1))

; The guard n_x_not_0_pc_not_one < P
(assert (=> (>= loc_x_1_pc_two->loc_x_2_pc_Done.1@1 1) (>= P 1)))

; To break the property, here: loc_x_0_pc_one == 0 && loc_x_1_pc_two == 0 && P >= 1
(assert (>= 0 (+ loc_x_0_pc_one@1 loc_x_1_pc_two@1)))
(assert (>= P 1))

; This atom does not flip: n_x_not_0_pc_not_one >= P
(assert (=> (>= n_x_not_0_pc_not_one@1 P) (>= 0 P)))

(check-sat)
