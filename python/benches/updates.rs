//! What `updates.py` does, in Rust.

use std::error::Error;
use std::io::Write;
use std::time::Instant;

use owlrev::{Control, KnowledgeBase, PlanOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let [data, count, protected, requests @ ..] = &arguments[..] else {
        return Err("give DATA COUNT PROTECTED REQUEST...".into());
    };
    let mut base = KnowledgeBase::open([data])?;
    let control = Control::new();
    base.check(&control)?;
    let options = PlanOptions::new().protect(protected);
    let start = Instant::now();
    for request in requests.iter().cycle().take(count.parse()?) {
        let size = base.len();
        let plan = base.plan(request.as_str(), &options, &control)?;
        base.apply(&plan)?;
        if base.len().abs_diff(size) != 1 {
            return Err("each request should change one fact".into());
        }
    }
    Ok(writeln!(std::io::stdout(), "{}", start.elapsed().as_secs_f64())?)
}
