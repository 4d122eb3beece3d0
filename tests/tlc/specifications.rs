//! Random specifications in TLA+. Each process has a number `x`, and may join the set `sent`.

use crate::expressions::{ANY, Writer};
use crate::input::Input;
use crate::layout::Page;
use crate::setting::Setting;
use fastrand::Rng;

pub fn generate(seed: u64) -> Input {
    let mut writer = Writer::new(Page::new(Rng::with_seed(seed)), true);
    let mut setting = Setting::begin(&mut writer);
    writer.page.words("VARIABLES x , sent");
    writer.page.raw("\nvars == <<x, sent>>\nInit ==");
    writer.list("/\\", 2, |writer, index| match index {
        0 => writer.page.one_of(&["x = [ p \\in P |-> 0 ]", "x = [ p \\in P |-> 0 ]", "x \\in [ P -> { 0 , 1 } ]"]),
        _ => writer.page.words("sent = { }"),
    });
    writer.page.raw("\nOther == x = [p \\in P |-> 1] /\\ sent = {}");

    writer.numbers.extend(["x[p]".into(), "x[p]".into()]);
    writer.conditions.extend(setting.tests_of("p"));
    let shared =
        ["p \\in sent", "sent = { }", "Cardinality ( sent ) >= 2", "2 * Cardinality ( sent ) > Cardinality ( P )"];
    writer.conditions.extend(shared.into_iter().chain(["\\E q \\in sent : q # p", "sent = P"]).map(String::from));
    let actions = writer.page.rng.usize(2..5);
    (0..actions).for_each(|index| action(&mut writer, index));
    writer.page.raw("\nStep(p) ==");
    writer.list("\\/", actions, |writer, index| writer.page.words(&format!("A{index} ( p )")));
    writer.page.raw("\nNext == \\E p \\in P : Step(p)\nSpec == Init /\\ [][Next]_vars");
    let fairness = [
        "",
        "/\\ WF_vars ( Next )",
        "/\\ \\A p \\in P : WF_vars ( Step ( p ) )",
        "/\\ \\A p \\in P : WF_<< x , sent >> ( A0 ( p ) )",
    ];
    writer.page.one_of(&fairness);

    let is_invariant = property(&mut writer);
    if writer.page.percent(12) {
        setting.replacements.push(writer.page.pick(&["Init <- Other", "A1 <- A0"]).into());
    }
    let behaviour = if is_invariant && writer.page.percent(30) { "INIT Init NEXT Next" } else { "SPECIFICATION Spec" };
    setting.end(writer, format!("the specification with the seed {seed}"), behaviour, is_invariant)
}

fn action(writer: &mut Writer, index: usize) {
    writer.page.raw(&format!("\nA{index}(p) =="));
    let mut parts = [0, 1, 2, 3];
    if writer.page.percent(30) {
        writer.page.rng.shuffle(&mut parts);
    }
    writer.list("/\\", parts.len(), |writer, position| match parts[position] {
        0 => writer.page.one_of(&["x [ p ] = 0", "x [ p ] = 0", "x [ p ] = 1", &format!("x [ p ] <= {index}")]),
        1 => {
            let depth = writer.page.rng.usize(1..4);
            writer.condition(depth, ANY);
        }
        2 => {
            writer.page.words("x' = [ x EXCEPT ! [ p ] =");
            if writer.page.percent(60) {
                writer.page.words(&(index + 1).to_string())
            } else {
                writer.small(2, 4)
            }
            writer.page.words("]");
        }
        _ => {
            writer.page.one_of(&["sent' = sent \\cup { p }", "UNCHANGED sent", "UNCHANGED << sent >>", "sent' = sent"])
        }
    });
}

/// Defines `Property`, in which `p` is a process. Gives whether it is an invariant.
pub fn property(writer: &mut Writer) -> bool {
    let is_invariant = writer.page.percent(65);
    let temporal = [
        "<> ( \\A p \\in P : ? )",
        "\\A p \\in P : <> ( ? )",
        "[] ( \\A p \\in P : ? )",
        "<> [] ( \\A p \\in P : ? )",
        "[] <> ( \\E p \\in P : ? )",
        "( \\E p \\in P : ? ) ~> ( \\A p \\in P : ? )",
    ];
    let template = writer.page.pick(if is_invariant { &["\\A p \\in P : ?", "~ \\E p \\in P : ?"] } else { &temporal });
    writer.page.raw("\nProperty ==");
    for (index, words) in template.split('?').enumerate() {
        if index > 0 {
            // TLC refuses a property that does not depend on the state.
            let anchor = writer.numbers.last().cloned().unwrap_or_default();
            let (value, joint) = (writer.page.rng.u8(..3), writer.page.pick(&["= ? /\\", "# ? \\/", "= ? =>"]));
            writer.page.words(&format!("{anchor} {}", joint.replace('?', &value.to_string())));
            writer.condition(1, 4);
        }
        writer.page.words(words);
    }
    is_invariant
}
