//! The stored format of a generator's state.

use simrng::generators::{Generator, catalogue};

use crate::new;

const SAVED_STATES: &str = include_str!("../data/state-v1.txt");

#[test]
fn saved_states_of_version_1_still_open() {
    let lines: Vec<_> = SAVED_STATES
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    assert!(lines.len() > catalogue().len());
    for line in lines {
        let [next, next_substream, saved] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let mut generator = Generator::restore(&format!("{saved}\r\n")).unwrap();
        assert_eq!(generator.save(), saved);
        assert_eq!(generator.uniform().to_string(), next, "{saved}");
        let moved = generator
            .next_substream()
            .map(|()| generator.raw().to_string());
        assert_eq!(moved.as_deref().unwrap_or("-"), next_substream, "{saved}");
    }
}

#[test]
fn any_cut_or_changed_character_of_a_saved_state_is_noticed() {
    let mut generator = new("mrg32k3a(stream=7, substream=3, antithetic=true)");
    generator.raw();
    let saved = generator.save();
    for i in 0..saved.len() {
        let cause = Generator::restore(&saved[..i]).unwrap_err().to_string();
        assert!(cause.contains("damaged"), "{cause}");
        for other in (' '..='~').filter(|&c| !saved[i..].starts_with(c)) {
            let changed = format!("{}{other}{}", &saved[..i], &saved[i + 1..]);
            let is_later_version = changed.starts_with(&format!("simrng-state {other} "))
                && ('2'..='9').contains(&other);
            crate::assert_refused(
                Generator::restore(&changed),
                if is_later_version { "newer" } else { "damaged" },
            );
        }
    }
    let newer = Generator::restore(&saved.replacen(" 1 ", " 2 ", 1)).unwrap_err();
    assert!(newer.to_string().contains("version 2, which is newer"));
}
