//! Classes and facts in the words of the model.

use super::chain::{Kinship, Link};
use super::class::Class;
use super::domain::Domain;
use super::fact::{Among, Chosen, Fact, FactId, Messages, Office, Shape, Side, Test};
use super::interpreter::Interpreter;

fn applied(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

impl Domain {
    pub fn show(&self, class: &Class) -> String {
        match class {
            Class::One(value) => value.to_string(),
            Class::Round { rank, .. } => self.show_round(*rank),
            Class::Other(_) => "other".into(),
            Class::Block(chain) => chain.iter().map(|&link| self.show_link(link)).collect::<Vec<_>>().join(" on "),
        }
    }

    fn show_round(&self, rank: i64) -> String {
        let Ok(at) = usize::try_from(rank - self.numbered) else { return rank.to_string() };
        let numbered = |word: &str, number: usize| if number <= 1 { word.into() } else { format!("{word}{number}") };
        let pins = self.later[..=at].iter().filter(|is_exact| **is_exact).count();
        match (self.later[at], at + 1 == self.later.len()) {
            (true, _) => numbered("pin", pins),
            (false, true) => "after".into(),
            (false, false) => numbered("before", pins + 1),
        }
    }

    fn show_link(&self, link: Link) -> String {
        match link.kinship {
            _ if link == Link::GENESIS => "genesis".into(),
            Kinship::Pinned => "pinned".into(),
            Kinship::Descends => format!("heir of {}", self.show_round(link.round)),
            Kinship::Apart => format!("block of {}", self.show_round(link.round)),
        }
    }
}

impl Interpreter<'_> {
    pub fn show_messages(&self, Messages { shapes, side }: &Messages) -> String {
        let shape = |Shape { message, fields }: &Shape| {
            let field = |field: &Option<Class>| field.as_ref().map_or("_".into(), |class| self.domain.show(class));
            applied(&self.system.messages[message.0].name, fields.iter().map(field).collect())
        };
        let list = shapes.iter().map(shape).collect::<Vec<_>>().join(", ");
        if *side == Side::Least { format!("surely {list}") } else { list }
    }

    pub fn show_office(&self, office: &Office) -> String {
        let name = self.system.leader.map_or("", |flag| &self.system.variables[flag.0].name);
        applied(name, office.iter().map(|class| self.domain.show(class)).collect())
    }

    fn show_among(&self, among: &Among) -> String {
        let words = |(office, only): &(Office, bool)| {
            format!(" {} {}", if *only { "from" } else { "except" }, self.show_office(office))
        };
        let alive = among.is_reliable.then(|| " that never crash".into());
        among.office.iter().map(words).chain(alive).collect()
    }

    /// A proof names the facts that it tracks in these words.
    pub fn show_fact(&self, id: FactId) -> String {
        match &self.facts[id.0] {
            Fact::Senders(messages, among) => {
                format!("senders({}{})", self.show_messages(messages), self.show_among(among))
            }
            Fact::Sendings(messages, among) => {
                format!("times({}{})", self.show_messages(messages), self.show_among(among))
            }
            Fact::Sent(messages) => format!("sent({})", self.show_messages(messages)),
            Fact::Leads(office) => self.show_office(office),
            Fact::Byzantine(office) => format!("faulty({})", self.show_office(office)),
            Fact::Choice(Chosen::Declared(id, index), _) => {
                applied(&self.system.choices[id.0].name, index.iter().map(|class| self.domain.show(class)).collect())
            }
            Fact::Choice(Chosen::FromSet(choosing), _) => choosing.show(self.system),
            Fact::Processes { test: Test::Crashed(None), .. } => "count(crashed)".into(),
            Fact::Processes { test: Test::Crashed(Some(office)), .. } => {
                format!("crashed({})", self.show_office(office))
            }
            Fact::Doomed => "will crash".into(),
            Fact::Rest => "all rest".into(),
            Fact::Processes { test: Test::Written { test, bound, passes, .. }, side, at_start } => {
                let text = self.subject.source.text.get(test.0.span.clone()).unwrap_or_default();
                let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
                let words = [(*at_start, "at first "), (*side == Side::Least, "surely "), (!passes, "not ")];
                let words: String = words.iter().filter(|(applies, _)| *applies).map(|(_, word)| *word).collect();
                let classes: String = bound.iter().map(|(_, class)| format!(", {}", self.domain.show(class))).collect();
                format!("count({words}{text}{classes})")
            }
            Fact::Pinned => "times(the pinned step)".into(),
            Fact::Between(..) | Fact::Received(_) => String::new(),
        }
    }
}
