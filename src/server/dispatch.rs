//! From an HTTP request to a route: the checks, the body, and the turn to write.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::response::Response;
use tokio::time::{Instant, timeout};

use super::app::App;
use super::call::Call;
use super::config::Limits;
use super::incoming::Incoming;
use super::negotiate::languages;
use super::parameters::Parameters;
use super::reply::{Failure, Reply};
use super::routes::{self, Handler};
use super::{origins, streaming, work};
use crate::control::Control;
use crate::error::Error;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

pub(super) async fn dispatch(State(app): State<Arc<App>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let mut body = Incoming::Unread(body);
    let admitted = app.config.origins.of(&head.headers).cloned();
    let mut response = answer(app, head, &mut body).await.unwrap_or_else(Failure::into_response);
    if let Some(origin) = admitted {
        origins::admit(&mut response, origin);
    }
    if !body.finish().await {
        response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
    }
    let for_all = [
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    ];
    // A browser runs nothing in JSON, and follows no link in it.
    let is_json = response.headers().get(header::CONTENT_TYPE).is_some_and(|kind| kind == "application/json");
    let for_documents = [(header::CONTENT_SECURITY_POLICY, POLICY), (header::REFERRER_POLICY, "same-origin")];
    let to_header = |(name, value)| (name, HeaderValue::from_static(value));
    response.headers_mut().extend(for_all.map(to_header));
    if !is_json {
        response.headers_mut().extend(for_documents.map(to_header));
    }
    response
}

async fn answer(app: Arc<App>, head: Parts, body: &mut Incoming) -> Reply {
    let limits = app.config.limits;
    let host = app.config.access.check_host(&head.headers)?;
    let is_get = head.method == Method::GET || head.method == Method::HEAD;
    let accept = joined(&head.headers, header::ACCEPT);
    let path = match head.uri.path() {
        "/" if is_get && routes::prefers_description(&accept) => routes::ENDPOINT,
        path => path,
    };
    if is_get && let Some(asset) = routes::asset(path) {
        return Ok(asset);
    }
    let is_admitted = app.config.origins.of(&head.headers).is_some();
    if is_admitted && head.method == Method::OPTIONS {
        return Ok(origins::preflight());
    }
    app.config.access.check_caller(&head.headers, host, is_admitted)?;
    let content_type = joined(&head.headers, header::CONTENT_TYPE);
    let mut route = routes::find(path, &content_type).ok_or_else(|| Failure::not_found("there is no such route"))?;
    if head.method != Method::POST && !(is_get && route.takes_get) {
        let allowed = if route.takes_get { "GET, HEAD, POST" } else { "POST" };
        let failure = Failure::new(StatusCode::METHOD_NOT_ALLOWED, "method", format!("this route takes {allowed}"));
        return Err(failure.with_header(header::ALLOW, allowed));
    }
    let mut parameters = Parameters::default();
    parameters.read_form(head.uri.query().unwrap_or_default().as_bytes())?;
    if !is_get {
        let body = body.read(limits.body_bytes, limits.time).await?;
        parameters.read_body(&content_type, &body, route.direct)?;
        if path == routes::ENDPOINT && parameters.all("update").next().is_some() {
            route = routes::update();
        }
    }
    parameters.check_names(&[route.parameters, &[&["timeout"]]].concat().concat())?;
    let time = time_limit(&parameters, limits)?;
    let control = Control::new().with_timeout(time);
    let deadline = Instant::now().checked_add(time);
    let languages = languages(&joined(&head.headers, header::ACCEPT_LANGUAGE));
    let base_iri = format!("http://{host}/");
    let call = Call { app, parameters, accept, languages, base_iri, control: control.clone() };
    let memory = limits.memory_bytes;
    let handler =
        if is_get && call.parameters.is_empty() { route.bare.unwrap_or(route.handler) } else { route.handler };
    match handler {
        Handler::Read(read) => {
            work::run(control, None, deadline, memory, move || read(&call, &*call.app.snapshot()?)).await
        }
        Handler::Stream(stream) => {
            streaming::respond(deadline, |body| {
                work::run(control, None, deadline, memory, move || stream(&call, &*call.app.snapshot()?, body))
            })
            .await
        }
        Handler::Write(write) => {
            let turn = timeout(time, call.app.turn()).await.map_err(|_| Error::TimedOut)?;
            work::run(control, Some(turn.clone()), deadline, memory, move || write(&call, call.app.snapshot()?, &turn))
                .await
        }
    }
}

/// A request may ask for less time than the server allows, and not for more.
fn time_limit(parameters: &Parameters, limits: Limits) -> Result<Duration, Failure> {
    let asked = parameters.number("timeout")?.map_or(Ok(limits.time), Duration::try_from_secs_f64);
    Ok(asked.map_err(|_| Failure::usage("`timeout` takes a number of seconds"))?.min(limits.time))
}

fn joined(headers: &HeaderMap, name: HeaderName) -> String {
    let values: Vec<_> = headers.get_all(name).iter().map(|it| String::from_utf8_lossy(it.as_bytes())).collect();
    values.join(",")
}
