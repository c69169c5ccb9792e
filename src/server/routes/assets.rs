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
    "plan.css",
    "answers.js",
    "api.js",
    "choice.js",
    "compare.js",
    "dom.js",
    "facts.js",
    "graph.js",
    "history.js",
    "losses.js",
    "main.js",
    "measure.js",
    "outcome.js",
    "plan.js",
    "query.js",
    "repair.js",
    "semantics.js",
    "status.js",
    "update.js",
];

pub(in crate::server) fn asset(path: &str) -> Option<Response> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix("/page/")? };
    let &(_, text) = ASSETS.iter().find(|&&(its_name, _)| its_name == name)?;
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some(reply::bytes(media_type, text))
}
