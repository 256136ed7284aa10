//! `grade` on a class of small submissions, beside one `equiv` command for each.

use std::{fs, io};

use fastrand::Rng;

use crate::contests::duel;
use crate::measure::{Job, race};
use crate::report::heading;
use crate::{INSTALLED, Settings, workloads};

const SUBMISSIONS: usize = 1000;
const FORMATS: [(&str, &str); 8] = [
    ("jflap", "jff"),
    ("myhill", "myh"),
    ("grammar", "myh"),
    ("table", "txt"),
    ("markdown", "md"),
    ("csv", "csv"),
    ("course-dfa", "txt"),
    ("course-nfa", "txt"),
];

pub fn grade(settings: &Settings) -> io::Result<()> {
    heading(
        "`grade` on 1,000 files, beside 1,000 `equiv` commands",
        &["class", "`grade` ms", "`equiv` ms", "speed-up"],
    );
    let mut rng = Rng::with_seed(settings.seed[0]);
    fs::write("key.myh", "regex Key = (a|b)*abb\n")?;
    for (name, wrong_in_ten) in [("three in ten wrong", 3), ("all wrong", 10)] {
        _ = fs::remove_dir_all("class");
        fs::create_dir("class")?;
        for index in 0..SUBMISSIONS {
            let states = 2 * rng.usize(2..6);
            fs::write("wrong.att", workloads::random_dfa(&mut rng, states, 'b').to_att())?;
            let model = if rng.u8(..10) < wrong_in_ten { "wrong.att" } else { "key.myh" };
            let (format, extension) = FORMATS[index % FORMATS.len()];
            let file = format!("class/{index:04}.{extension}");
            settings.myhill(&["convert", model, "--to", format, "-o", &file]).answer()?;
        }
        let together = settings.myhill(&["grade", "key.myh", "class", "--to", "csv"]).judging();
        // `--json` spares `equiv` the trace of its counterexample.
        let script =
            format!("for file in class/*; do {INSTALLED} equiv key.myh $file --json; done");
        let apart = Job::new(&["sh", "-c", &script]).judging();
        let (sheet, answers) = (together.answer()?, apart.answer()?);
        let graded = sheet.lines().skip(1).map(|row| row.split(',').nth(1));
        let compared = answers.lines().map(|line| {
            Some(if line.starts_with(r#"{"equal":true"#) { "correct" } else { "wrong" })
        });
        if answers.lines().count() != SUBMISSIONS || !graded.eq(compared) {
            return Err(io::Error::other("`grade` and `equiv` disagree"));
        }
        duel(name, race([&together, &apart], settings.runs)?);
    }
    Ok(())
}
