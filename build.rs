//! Turns the planner's guide into the HTML that the page shows behind Help.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "web")]
    guide::write().expect("docs/guide.md can be read, and the build folder written");
}

#[cfg(feature = "web")]
mod guide {
    use std::{env, fs, io, path::Path};

    use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

    const SOURCE: &str = "docs/guide.md";

    /// The dialog has its own title, the screens are at hand in place of their pictures, and the other docs are not
    /// there to link to.
    pub fn write() -> io::Result<()> {
        println!("cargo::rerun-if-changed={SOURCE}");
        let (markdown, mut is_left_out) = (fs::read_to_string(SOURCE)?, false);
        let events = Parser::new_ext(&markdown, Options::ENABLE_TABLES).filter(|event| {
            match event {
                Event::Start(Tag::Image { .. } | Tag::Heading { level: HeadingLevel::H1, .. }) => is_left_out = true,
                Event::End(TagEnd::Image | TagEnd::Heading(HeadingLevel::H1)) => is_left_out = false,
                Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => {}
                _ => return !is_left_out,
            }
            false
        });
        let mut guide = String::new();
        html::push_html(&mut guide, events);
        let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
        fs::write(Path::new(&folder).join("guide.html"), guide.replace("<p></p>", ""))
    }
}
