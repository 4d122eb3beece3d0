; Obligation 1 of 2 for Small: schema 1.1, in tav's encoding 1.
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

; Segment 2: one step. FROM->TO.i@2 is how often rule i fires in it.
(declare-const loc_x_0_pc_one->loc_x_1_pc_two.0@2 Int) (assert (>= loc_x_0_pc_one->loc_x_1_pc_two.0@2 0))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const loc_x_0_pc_one@2 Int) (assert (>= loc_x_0_pc_one@2 0))
(assert (= (+ loc_x_0_pc_one@2 loc_x_0_pc_one->loc_x_1_pc_two.0@2) loc_x_0_pc_one@1))
(declare-const loc_x_1_pc_two@2 Int) (assert (>= loc_x_1_pc_two@2 0))
(assert (= loc_x_1_pc_two@2 (+ loc_x_1_pc_two@1 loc_x_0_pc_one->loc_x_1_pc_two.0@2)))
(declare-const n_x_not_0_pc_not_one@2 Int) (assert (>= n_x_not_0_pc_not_one@2 0))
(assert (= n_x_not_0_pc_not_one@2 (+ n_x_not_0_pc_not_one@1 loc_x_0_pc_one->loc_x_1_pc_two.0@2)))
(assert (= loc_x_0_pc_one->loc_x_1_pc_two.0@2 1))
(assert (>= loc_x_0_pc_one@1 loc_x_0_pc_one->loc_x_1_pc_two.0@2))

; This step makes true: n_x_not_0_pc_not_one >= P
(assert (not (>= n_x_not_0_pc_not_one@1 P)))
(assert (>= n_x_not_0_pc_not_one@2 P))

; Segment 3: any number of steps. FROM->TO.i@3 is how often rule i fires in it.
(declare-const loc_x_0_pc_one->loc_x_1_pc_two.0@3 Int) (assert (>= loc_x_0_pc_one->loc_x_1_pc_two.0@3 0))
(declare-const loc_x_1_pc_two->loc_x_2_pc_Done.1@3 Int) (assert (>= loc_x_1_pc_two->loc_x_2_pc_Done.1@3 0))

; Configuration 3 is configuration 2 plus the effects of those rules.
(declare-const loc_x_0_pc_one@3 Int) (assert (>= loc_x_0_pc_one@3 0))
(assert (= (+ loc_x_0_pc_one@3 loc_x_0_pc_one->loc_x_1_pc_two.0@3) loc_x_0_pc_one@2))
(declare-const loc_x_1_pc_two@3 Int) (assert (>= loc_x_1_pc_two@3 0))
(assert (= (+ loc_x_1_pc_two@3 loc_x_1_pc_two->loc_x_2_pc_Done.1@3) (+ loc_x_1_pc_two@2 loc_x_0_pc_one->loc_x_1_pc_two.0@3)))
(declare-const loc_x_2_pc_Done@3 Int) (assert (>= loc_x_2_pc_Done@3 0))
(assert (= loc_x_2_pc_Done@3 (+ loc_x_2_pc_Done@1 loc_x_1_pc_two->loc_x_2_pc_Done.1@3)))
(declare-const n_x_not_0_pc_not_one@3 Int) (assert (>= n_x_not_0_pc_not_one@3 0))
(assert (= n_x_not_0_pc_not_one@3 (+ n_x_not_0_pc_not_one@2 loc_x_0_pc_one->loc_x_1_pc_two.0@3)))

; The guard n_x_not_0_pc_not_one < P
(assert (=> (>= loc_x_1_pc_two->loc_x_2_pc_Done.1@3 1) (>= P (+ n_x_not_0_pc_not_one@2 1))))

; To break the property, here: loc_x_0_pc_one == 0 && loc_x_1_pc_two == 0 && P >= 1
(assert (>= 0 (+ loc_x_0_pc_one@3 loc_x_1_pc_two@3)))
(assert (>= P 1))

(check-sat)
