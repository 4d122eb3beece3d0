//! Writes text as people do: with tabs, comments, other spellings, and now and then a slip.
//!
//! Nothing here has to keep a meaning, since TLC says what the result means.

use fastrand::Rng;

const SPELLINGS: [&[&str]; 19] = [
    &["/\\", "\\land", "∧"],
    &["\\/", "\\lor", "∨"],
    &["~", "\\lnot", "\\neg", "¬"],
    &["=>", "⇒"],
    &["<=>", "\\equiv", "≡"],
    &["#", "/=", "≠"],
    &["<=", "=<", "\\leq", "≤"],
    &[">=", "\\geq", "≥"],
    &["\\in", "∈"],
    &["\\notin", "∉"],
    &["\\cup", "\\union", "∪"],
    &["\\cap", "\\intersect", "∩"],
    &["\\subseteq", "⊆"],
    &["\\X", "\\times", "×"],
    &["\\A", "\\forall", "∀"],
    &["\\E", "\\exists", "∃"],
    &["|->", "↦"],
    &["\\div", "÷"],
    &["..", "‥"],
];

pub struct Page {
    pub rng: Rng,
    pub text: String,
    /// How many columns the line has so far, and at which the innermost list has its bullets.
    column: usize,
    margin: usize,
    /// The author's habits.
    uses_tabs: bool,
    pub uses_unicode: bool,
    /// Of each hundred chances for a slip, how many are taken.
    pub sloppiness: u8,
}

impl Page {
    pub fn new(mut rng: Rng) -> Page {
        let (uses_tabs, uses_unicode, sloppiness) =
            (rng.bool(), rng.u8(..5) == 0, rng.choice([0, 0, 1, 2, 5]).unwrap());
        Page { rng, text: String::new(), column: 0, margin: 0, uses_tabs, uses_unicode, sloppiness }
    }

    pub fn percent(&mut self, chance: u8) -> bool {
        self.rng.u8(..100) < chance
    }

    pub fn slips(&mut self) -> bool {
        self.percent(self.sloppiness)
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.rng.choice(options).unwrap().clone()
    }

    /// Adds text just as it is.
    pub fn raw(&mut self, text: &str) {
        for c in text.chars() {
            self.column = match c {
                '\n' => 0,
                '\t' => (self.column / 8 + 1) * 8,
                _ => self.column + c.len_utf16(),
            };
        }
        self.text += text;
    }

    /// Adds tokens that have spaces between them.
    pub fn words(&mut self, text: &str) {
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            self.gap();
            let spellings = SPELLINGS.iter().find(|spellings| spellings[0] == word).copied().unwrap_or_default();
            let known: Vec<_> =
                spellings.iter().copied().filter(|other| self.uses_unicode || other.is_ascii()).collect();
            let word = if !known.is_empty() && self.percent(30) { self.pick(&known) } else { word };
            self.raw(word);
        }
    }

    pub fn one_of(&mut self, texts: &[&str]) {
        let text = self.pick(texts);
        self.words(text);
    }

    fn gap(&mut self) {
        match self.rng.u16(..400) {
            _ if self.column == 0 => {}
            0..=11 if self.uses_tabs => self.raw("\t"),
            12 => self.raw(" (* a (* nested *) remark; or so *) "),
            13 => self.raw(" (* é → 😀 *) "),
            14 => {
                self.raw(" \\* /\\ FALSE; else");
                self.continue_line();
            }
            15..=18 => self.continue_line(),
            _ if self.column > 110 => self.continue_line(),
            _ => self.raw(" "),
        }
    }

    fn continue_line(&mut self) {
        let column = if self.slips() {
            self.margin.saturating_sub(self.rng.usize(..2))
        } else {
            self.margin + self.rng.usize(1..6)
        };
        self.line(column.max(1));
    }

    /// Starts a line, and moves to a column.
    pub fn line(&mut self, column: usize) {
        self.raw("\n");
        if column > 12 && self.percent(4) {
            let remark = self.pick(&["(*é*)", "(*😀*)", "(*\t*)"]);
            self.raw(remark);
        }
        while self.column < column {
            let fits = (self.column / 8 + 1) * 8 <= column;
            let is_tab = self.uses_tabs && fits && self.percent(70);
            self.raw(if is_tab { "\t" } else { " " });
        }
    }

    /// A bulleted list. A slip puts a bullet into another column, or turns it round.
    pub fn list<T>(
        owner: &mut T,
        page: fn(&mut T) -> &mut Page,
        bullet: &str,
        items: usize,
        mut item: impl FnMut(&mut T, usize),
    ) {
        let this = page(owner);
        if this.percent(40) {
            let column = this.margin + this.rng.usize(2..10);
            this.line(column);
        } else {
            this.raw(" ");
        }
        let (column, outer) = (this.column, this.margin);
        for index in 0..items {
            let this = page(owner);
            if index > 0 {
                let is_off = this.slips() || this.slips();
                let column = if is_off { (column + this.rng.usize(..5)).saturating_sub(2) } else { column };
                this.line(column);
            }
            let bullet = match (this.slips(), bullet) {
                (true, _) if index > 0 => this.pick(&["/\\", "\\/", "\\land", "=>"]),
                (_, "/\\") if this.uses_unicode && this.percent(30) => "∧",
                _ => bullet,
            };
            this.raw(bullet);
            this.margin = column;
            item(owner, index);
        }
        page(owner).margin = outer;
    }

    /// The text, perhaps with one word lost, doubled or moved, or with the line endings of Windows.
    pub fn finish(&mut self) -> String {
        let mut text = std::mem::take(&mut self.text);
        let spaces: Vec<usize> = text.match_indices(' ').map(|(at, _)| at).collect();
        if self.percent(8) && spaces.len() > 12 {
            let index = self.rng.usize(5..spaces.len() - 6);
            let [first, second] = [0, 1].map(|n| text[spaces[index + n]..spaces[index + n + 1]].to_owned());
            let new = self.pick(&[second.clone(), format!("{first}{first}{second}"), format!("{second}{first}")]);
            text.replace_range(spaces[index]..spaces[index + 2], &new);
        }
        self.column = 0;
        if self.percent(10) { text.replace('\n', "\r\n") } else { text }
    }
}
