//! Exact segments: a query whose models can be fired. It misses runs, so its `unsat` proves nothing.

use crate::kernel::encode::Encoding;
use crate::kernel::flow::{Kind, Segment};
use crate::kernel::frame::Frame;
use crate::kernel::slice::{Slice, Trend};
use crate::smt::{Prop, Query, translate};

/// About this many segments are shared out among the cuts.
const SEGMENTS: usize = 6;

pub fn encode<'a, 's>(slice: &'s Slice<'a>) -> Encoding<'a, 's> {
    let mut encoding = Encoding::start(slice, Query::default());
    let cuts = &slice.case.cuts;
    for index in 1..cuts.len() {
        for _ in 0..(SEGMENTS / (cuts.len() - 1)).max(3) {
            let segment = encoding.segment(Kind::Exact, &cuts[index - 1].invariant, |_| true);
            segment.guards(&mut encoding.frame, |frame, rule| {
                translate(&rule.guard, &|term| match slice.trend(term) {
                    Trend::Falling => segment.before_last(frame, term, rule),
                    _ => frame.atom(term, &segment.start),
                })
            });
            let kept = throughout(&encoding.frame, &segment);
            encoding.frame.query.require(kept);
            encoding.segments.push(segment);
        }
        encoding.cut(index);
    }
    encoding.close_loop();
    encoding
}

/// The invariant holds throughout the segment, in whatever order its steps come. This misses runs.
pub fn throughout(frame: &Frame, segment: &Segment) -> Prop {
    translate(segment.invariant, &|term| {
        let worst = frame.value(term, &segment.start).plus(1, segment.movement(frame, term, -1));
        let never_rises = segment.movement(frame, term, 1).at_most(0);
        Prop::any([worst.at_least(0), Prop::all([never_rises, frame.atom(term, &segment.end)])])
    })
}
