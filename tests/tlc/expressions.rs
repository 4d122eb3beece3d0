//! Random expressions of a given type, with as few parentheses as the author thinks are needed.

use crate::layout::Page;

/// How loose an expression may be and still need no parentheses: the precedence of its operator.
pub type Room = u8;
pub const ANY: Room = 0;
const TIGHT: Room = 15;

pub struct Writer {
    pub page: Page,
    /// What is in scope: small numbers, conditions, and operators on one and on two numbers.
    pub numbers: Vec<String>,
    pub conditions: Vec<String>,
    pub unary: Vec<String>,
    pub infix: Vec<String>,
    /// Whether `\h1F` and labels can be written, which PlusCal does not allow.
    pub is_tla: bool,
    names: usize,
}

impl Writer {
    pub fn new(page: Page, is_tla: bool) -> Writer {
        let (numbers, conditions, unary, infix) = Default::default();
        Writer { page, numbers, conditions, unary, infix, is_tla, names: 0 }
    }

    /// A name that is new, but for a slip.
    pub fn fresh(&mut self) -> String {
        self.names += usize::from(!(self.page.slips() && self.page.percent(30)));
        format!("v{}", self.names)
    }

    /// Writes a template. In it `B`, `I` and `S` stand for a condition, an integer and a set of integers,
    /// with the room that follows the letter. `+v` brings a new name into scope, and `v` is that name.
    fn template(&mut self, template: &str, depth: usize) {
        let (known, name) = (self.numbers.len(), self.fresh());
        for word in template.split(' ') {
            let room = word.get(1..).and_then(|room| if room.is_empty() { Some(ANY) } else { room.parse().ok() });
            match (word.chars().next(), room) {
                (Some('B'), Some(room)) => self.condition(depth, room),
                (Some('I'), Some(room)) => self.number(depth, room),
                (Some('S'), Some(room)) => self.set(depth, room),
                _ if word == "+v" => self.numbers.push(name.clone()),
                _ if word == "-v" => self.numbers.truncate(known),
                _ => self.page.words(&word.replace('$', &name)),
            }
        }
        self.numbers.truncate(known);
    }

    fn form(&mut self, forms: &[(Room, &str)], depth: usize, room: Room) {
        let (own, template) = self.page.pick(forms);
        let is_bracketed = if own < room { !self.page.slips() && !self.page.slips() } else { self.page.percent(4) };
        self.page.words(if is_bracketed { "(" } else { "" });
        self.template(template, depth.saturating_sub(1));
        self.page.words(if is_bracketed { ")" } else { "" });
    }

    fn known(&mut self, from: fn(&Self) -> &Vec<String>) -> Option<String> {
        let options = from(self).clone();
        self.page.rng.choice(options)
    }

    pub fn list(&mut self, bullet: &str, items: usize, item: impl FnMut(&mut Self, usize)) {
        Page::list(self, |this| &mut this.page, bullet, items, item);
    }

    pub fn condition(&mut self, depth: usize, room: Room) {
        if let Some(known) =
            self.known(|this| &this.conditions).filter(|_| self.page.percent(if depth == 0 { 50 } else { 15 }))
        {
            return self.form(&[(if known.contains(' ') { 0 } else { TIGHT }, &known)], depth, room);
        } else if depth == 0 {
            return self.form(
                &[(TIGHT, "TRUE"), (TIGHT, "FALSE"), (5, "I6 = I6"), (5, "I6 <= I6"), (5, "I6 # I6")],
                0,
                room,
            );
        } else if self.page.percent(35) {
            let (bullet, items) = (self.page.pick(&["/\\", "\\/"]), self.page.rng.usize(1..4));
            let is_bracketed = room > ANY && self.page.percent(70);
            self.page.words(if is_bracketed { "(" } else { "" });
            self.list(bullet, items, |this, _| this.condition(depth - 1, ANY));
            return self.page.words(if is_bracketed { ")" } else { "" });
        }
        let forms = [
            (1, "B2 => B2"),
            (1, "B2 => B2"),
            (2, "B3 <=> B3"),
            (3, "B4 /\\ B4"),
            (3, "B4 \\/ B4 \\/ B4"),
            (3, "B4 /\\ B4 /\\ B4"),
            (4, "~ B4"),
            (5, "B6 = B6"),
            (5, "I6 < I6"),
            (5, "I6 >= I6"),
            (5, "I6 > I6"),
            (5, "I6 = I6"),
            (5, "I6 \\in S6"),
            (5, "I6 \\notin S6"),
            (5, "I6 \\in Nat"),
            (5, "I6 \\in Int \\ S9"),
            (5, "S6 \\subseteq S6"),
            (5, "S6 = S6"),
            (5, "S6 \\in SUBSET S14"),
            (5, "<< I , I >> \\in S14 \\X S14"),
            (5, "<< 1 , 0 , I >> \\in {1} \\X {0} \\X S14"),
            (5, "[ a |-> I , b |-> B ] \\in [ b : BOOLEAN , a : S ]"),
            (5, "<< I , I >> \\in [ 1 .. 2 -> S ]"),
            (5, "\"a\\tb\" # \"a\tb\""),
            (0, "\\E $ \\in S : +v B"),
            (0, "\\A $ \\in S : +v B"),
            (0, "\\E $ , $w \\in 0 .. 1 : +v $ # $w /\\ B4"),
            (0, "\\A << $ , $w >> \\in S14 \\X {1} : +v $w = 1 => B2"),
            (0, "IF B THEN B ELSE B"),
            (0, "CASE B1 -> B1 [] B1 -> B1 [] OTHER -> B"),
            (0, "LET $ == I IN +v B"),
            (0, "LET $f ( $ ) == +v B -v IN $f ( I )"),
        ];
        self.form(&forms, depth, room);
    }

    pub fn number(&mut self, depth: usize, room: Room) {
        if depth == 0 || self.page.percent(25) {
            let literals: &[&str] =
                if self.is_tla { &["0", "1", "2", "3", "01", "\\b10", "\\o2", "\\H1"] } else { &["0", "1", "2"] };
            let known = self.known(|this| &this.numbers).filter(|_| self.page.percent(60));
            let text = known.unwrap_or_else(|| self.page.pick(literals).into());
            return self.page.words(&text);
        }
        if let Some(name) = self.known(|this| &this.unary).filter(|_| self.page.percent(20)) {
            let passed = format!("LET $g ( $h ( _ ) , $ ) == $h ( $ ) IN $g ( {name} , I )");
            let called = format!("{name} ( I )");
            let can_be_passed = !name.contains('(') && self.page.percent(30);
            return self.form(&[if can_be_passed { (0, &passed) } else { (TIGHT, &called) }], depth, room);
        } else if let Some(name) = self.known(|this| &this.infix).filter(|_| self.page.percent(20)) {
            return self.form(&[(6, &format!("I10 {name} I10")), (6, &format!("I14 {name} I14"))], depth, room);
        }
        let forms = [
            (10, "I10 + I11"),
            (10, "I10 + I11"),
            (11, "I11 - I12"),
            (13, "I13 * I14"),
            (9, "I12 % 3"),
            (12, "I14 \\div 2"),
            (14, "I15 ^ 2"),
            (11, "- I13"),
            (TIGHT, "Cardinality ( S )"),
            (TIGHT, "Len ( << I , I >> )"),
            (TIGHT, "<< I , I >> [ 2 ]"),
            (TIGHT, "[ a |-> I , Nat |-> I ] . Nat"),
            (TIGHT, "[ $ \\in 0 .. 2 |-> +v I -v ] [ 1 ]"),
            (TIGHT, "[ $ , $w \\in 0 .. 1 |-> +v I10 + $w -v ] [ 0 , 1 ]"),
            (TIGHT, "[ << I , I >> EXCEPT ! [ 1 ] = @ + I11 , ! [ 1 ] = @ * 2 ] [ 1 ]"),
            (TIGHT, "[ [ a |-> << I >> ] EXCEPT ! . a [ 1 ] = I11 - @ ] . a [ 1 ]"),
            (TIGHT, "( 1 :> I8 @@ 1 :> I8 @@ 2 :> 0 ) [ 1 ]"),
            (0, "IF B THEN I ELSE I"),
            (0, "CASE B1 -> I1 [] OTHER -> I"),
            (0, "LET $ == I $w == $ + 1 IN +v $w - I12"),
            (0, "LET $f [ $ \\in 0 .. 1 ] == +v I -v IN $f [ 1 ]"),
            (0, "LET $g ( $h ( _ , _ ) ) == $h ( 2 , I ) IN $g ( LAMBDA $ , $w : +v I11 - $w -v )"),
            (0, "LET $g ( $h ( _ , _ ) ) == $h ( I , I ) IN $g ( + )"),
            (0, "CHOOSE $ \\in 0 .. 3 : $ = I12 % 4"),
        ];
        self.form(&forms, depth, room);
    }

    fn set(&mut self, depth: usize, room: Room) {
        let simple = [(TIGHT, "{ }"), (TIGHT, "{ I }"), (TIGHT, "{ I , I }"), (9, "0 .. 2"), (9, "1 .. I10")];
        let forms = [
            (8, "S9 \\cup S9 \\cup S9"),
            (8, "S9 \\cap S9"),
            (8, "S9 \\ S9"),
            (9, "I10 .. 2"),
            (TIGHT, "{ $ \\in S : +v B -v }"),
            (TIGHT, "{ +v I6 -v : $ \\in S }"),
            (TIGHT, "{ $ + $w : $ \\in S , $w \\in S }"),
            (9, "UNION { S , S }"),
            (9, "DOMAIN << I , I >>"),
            (0, "IF B THEN S ELSE S"),
        ];
        let is_simple = depth == 0 || self.page.percent(40);
        self.form(if is_simple { &simple } else { &forms }, depth, room);
    }

    /// A number from 0 to `below - 1`.
    pub fn small(&mut self, depth: usize, below: u8) {
        if self.page.percent(50) {
            let value = self.page.rng.u8(..below);
            self.page.words(&value.to_string());
        } else {
            self.template(&format!("( I ) % {below}"), depth);
        }
    }
}
