//! The operator symbols, with all their spellings and how tightly they bind.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    /// An infix operator of which `a op b op c` is `(a op b) op c`. With any other that is an error.
    Chain,
    Postfix,
}

#[derive(Debug)]
pub struct Operator {
    /// Its first spelling, which all others stand for.
    pub name: &'static str,
    pub fixity: Fixity,
    /// Its range of precedence. Two operators whose ranges overlap need parentheses between them.
    pub low: u8,
    pub high: u8,
}

impl Operator {
    pub fn is_infix(&self) -> bool {
        matches!(self.fixity, Fixity::Infix | Fixity::Chain)
    }
}

/// Operators are set apart by two spaces, and the spellings of one by a single space. The ranges
/// are SANY's, which differ from those in *Specifying Systems* for `SUBSET`, `UNION` and `DOMAIN`.
const TABLE: [(Fixity, u8, u8, &str); 26] = [
    (Fixity::Infix, 1, 1, "=> ⇒"),
    (Fixity::Infix, 2, 2, r"<=> \equiv ⇔ ≡  ~> ↝  -+-> ⇸"),
    (Fixity::Chain, 3, 3, r"/\ \land ∧  \/ \lor ∨"),
    (Fixity::Prefix, 4, 4, r"~ \lnot \neg ¬"),
    (Fixity::Prefix, 4, 15, "[] □  <> ◇  ENABLED  UNCHANGED"),
    (
        Fixity::Infix,
        5,
        5,
        concat!(
            r"=  # /= ≠  <  >  <= =< \leq ≤  >= \geq ≥  \in ∈  \notin ∉  \subseteq ⊆  \subset ⊂  \supseteq ⊇  \supset ⊃  ",
            r"-| ⊣  ::= ⩴  := ≔  =| ⫤  |- ⊢  |= ⊨  \approx ≈  \asymp ≍  \cong ≅  \doteq ≐  \gg ≫  \ll ≪  \prec ≺  ",
            r"\preceq ⪯  \propto ∝  \sim ∼  \simeq ≃  \sqsubset ⊏  \sqsubseteq ⊑  \sqsupset ⊐  \sqsupseteq ⊒  ",
            r"\succ ≻  \succeq ⪰",
        ),
    ),
    (Fixity::Chain, 5, 14, r"\cdot ⋅"),
    (Fixity::Chain, 6, 6, "@@"),
    (Fixity::Infix, 7, 7, ":>  <:"),
    (Fixity::Infix, 8, 8, r"\"),
    (Fixity::Chain, 8, 8, r"\cup \union ∪  \cap \intersect ∩"),
    (Fixity::Infix, 9, 9, ".. ‥  ... …"),
    (Fixity::Infix, 9, 13, "!! ‼"),
    (Fixity::Chain, 9, 13, r"##  $  $$  ?? ⁇  \sqcap ⊓  \sqcup ⊔  \uplus ⊎"),
    (Fixity::Infix, 9, 14, r"\wr ≀"),
    (Fixity::Chain, 10, 10, r"+  ++  (+) \oplus ⊕"),
    (Fixity::Infix, 10, 11, "%"),
    (Fixity::Chain, 10, 11, "%%  |  || ‖"),
    (Fixity::Prefix, 10, 13, "SUBSET  UNION  DOMAIN"),
    (Fixity::Chain, 10, 13, r"\X \times ×"),
    (Fixity::Chain, 11, 11, r"-  --  (-) \ominus ⊖"),
    (Fixity::Prefix, 12, 12, "-."),
    (Fixity::Chain, 13, 13, r"*  **  &  &&  \bigcirc ◯  \bullet ●  \o \circ ∘  (.) \odot ⊙  (\X) \otimes ⊗  \star ⋆"),
    (Fixity::Infix, 13, 13, r"/  //  \div ÷  (/) \oslash ⊘"),
    (Fixity::Infix, 14, 14, "^  ^^"),
    (Fixity::Postfix, 15, 15, "'  ^+ ⁺  ^*  ^#"),
];

/// Punctuation, in the same form. `;` belongs to PlusCal.
const MARKS: &str = concat!(
    r"(  )  [  ]  ]_  {  }  << ⟨  >> ⟩  >>_ ⟩_  ,  :  :: ∷  .  !  @  _  ;  == ≜  <- ←  -> →  |-> ↦  ",
    r"\A \forall ∀  \E \exists ∃  \AA ∀∀  \EE ∃∃",
);

fn spellings(list: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.split("  ").flat_map(|group| {
        let name = group.split(' ').next().unwrap_or(group);
        group.split(' ').map(move |spelling| (spelling, name))
    })
}

/// The operator that has this spelling.
pub fn operator(spelling: &str) -> Option<&'static Operator> {
    static ALL: LazyLock<FxHashMap<&str, Operator>> = LazyLock::new(|| {
        let row = |(fixity, low, high, list)| {
            spellings(list).map(move |(spelling, name)| (spelling, Operator { name, fixity, low, high }))
        };
        TABLE.into_iter().flat_map(row).collect()
    });
    ALL.get(spelling)
}

/// The longest operator or mark that `text` starts with: its length, and its name.
pub fn symbol_at(text: &str) -> Option<(usize, &'static str)> {
    const LONGEST: usize = r"\sqsubseteq".len();
    static MARK: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| spellings(MARKS).collect());
    (1..=LONGEST).rev().find_map(|length| {
        let spelling = text.get(..length)?;
        Some((length, operator(spelling).map(|op| op.name).or_else(|| MARK.get(spelling).copied())?))
    })
}
