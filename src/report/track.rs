//! How a value changes as a run is stepped through, in the form that `page.js` reads.

use serde_json::Value;

/// The frames at which a value changes, each with its new value. Frame 0 is the start of the run,
/// and frame `n` is after step `n`.
pub struct Track(Vec<(usize, Value)>);

impl Track {
    /// From the value at each frame.
    pub fn of<T: Into<Value>>(values: impl IntoIterator<Item = T>) -> Track {
        let mut changes: Vec<_> = values.into_iter().map(Into::into).enumerate().collect();
        changes.dedup_by(|later, earlier| later.1 == earlier.1);
        Track(changes)
    }

    /// True at this frame, and at no other.
    pub fn at(frame: usize) -> Track {
        Track(vec![(frame, true.into()), (frame + 1, false.into())])
    }
}

impl maud::Render for Track {
    fn render_to(&self, buffer: &mut String) {
        serde_json::json!(self.0).to_string().render_to(buffer);
    }
}
