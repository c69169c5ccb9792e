//! With `OWLREV_JENA` set to a running tests/stores/JenaEndpoint.java, Jena does the work behind the mock.

use oxrdf::Dataset;
use oxrdfio::{RdfFormat, RdfParser, RdfSerializer};

pub struct Jena {
    url: String,
    agent: ureq::Agent,
}

impl Jena {
    /// A store that holds this dataset, if Jena is to be used.
    pub fn holding(dataset: &Dataset) -> Option<Self> {
        let thread = format!("{:?}", std::thread::current().id()).replace(['(', ')'], "");
        let url = format!("{}/{thread}", std::env::var("OWLREV_JENA").ok()?);
        let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
        let mut writer = RdfSerializer::from_format(RdfFormat::TriG).for_writer(Vec::new());
        for quad in dataset {
            writer.serialize_quad(quad).unwrap();
        }
        agent.put(&url).send(writer.finish().unwrap()).unwrap();
        Some(Self { url, agent })
    }

    /// `kind` is `query` or `update`.
    pub fn post(&self, kind: &str, text: &str) -> String {
        let request = self.agent.post(&self.url).content_type(format!("application/sparql-{kind}"));
        request.send(text).unwrap().body_mut().read_to_string().unwrap()
    }

    pub fn dataset(&self) -> Dataset {
        let text = self.agent.get(&self.url).call().unwrap().body_mut().read_to_string().unwrap();
        RdfParser::from_format(RdfFormat::NQuads).for_slice(&text).map(Result::unwrap).collect()
    }
}
