//! The files of the page, built into the binary.

use axum::response::Response;

use crate::server::reply;

macro_rules! assets {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../web/", $name)))),*]
    };
}

const ASSETS: &[(&str, &str)] = assets![
    "index.html",
    "icon.svg",
    "base.css",
    "browse.css",
    "frame.css",
    "names.css",
    "plan.css",
    "reports.css",
    "adding.js",
    "address.js",
    "answers.js",
    "api.js",
    "browse.js",
    "choice.js",
    "coherence.js",
    "compare.js",
    "conflicts.js",
    "dom.js",
    "download.js",
    "editor.js",
    "entity.js",
    "facts.js",
    "gathered.js",
    "graph.js",
    "history.js",
    "losses.js",
    "main.js",
    "names.js",
    "outcome.js",
    "overview.js",
    "picker.js",
    "plan.js",
    "query.js",
    "repair.js",
    "save.js",
    "semantics.js",
    "status.js",
    "tree.js",
    "update.js",
    "why.js",
    "vendor/codemirror.js",
    "vendor/LICENSE.txt",
];

pub(in crate::server) fn asset(path: &str) -> Option<Response> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix("/page/")? };
    let &(_, text) = ASSETS.iter().find(|&&(its_name, _)| its_name == name)?;
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "txt" => "text/plain",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some(reply::bytes(media_type, text))
}
