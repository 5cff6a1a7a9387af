//! The list of distributions, and the way from a spec to one of them.

use super::families::{beta, counts, empirical, exponential, gamma, normal, uniform};
use super::form::Form;
use super::parameters::Limits;
use crate::Error;
use crate::generators::spec::{self, Arguments, Subject};

/// One family of distributions.
pub struct Listing {
    /// Its name in a spec.
    pub name: &'static str,
    /// Its own keys. Every family also takes `shift`, `min` and `max`.
    pub keys: &'static [&'static str],
    /// A spec that works.
    pub example: &'static str,
    /// What it is, in a few words.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub summary: &'static str,
    build: fn(Arguments, Limits) -> Result<Form, Error>,
}

/// Every family that a spec can name.
pub static DISTRIBUTIONS: &[Listing] = &[
    Listing {
        name: "uniform",
        keys: &["low", "high"],
        example: "uniform(low=2, high=5)",
        summary: "Any number from low to high",
        build: uniform::uniform,
    },
    Listing {
        name: "exponential",
        keys: &["mean", "rate"],
        example: "exponential(mean=2)",
        summary: "Times between random arrivals. Give the mean or the rate.",
        build: exponential::exponential,
    },
    Listing {
        name: "erlang",
        keys: &["k", "mean"],
        example: "erlang(k=3, mean=6)",
        summary: "The sum of k exponentials, with this mean in all",
        build: gamma::erlang,
    },
    Listing {
        name: "gamma",
        keys: &["shape", "scale"],
        example: "gamma(shape=2.5, scale=0.4)",
        summary: "Task times. The mean is shape times scale.",
        build: gamma::gamma,
    },
    Listing {
        name: "weibull",
        keys: &["shape", "scale"],
        example: "weibull(shape=1.5, scale=1)",
        summary: "Times to failure",
        build: exponential::weibull,
    },
    Listing {
        name: "normal",
        keys: &["mean", "sd"],
        example: "normal(mean=10, sd=2)",
        summary: "Errors and sums. sd is the standard deviation.",
        build: normal::normal,
    },
    Listing {
        name: "lognormal",
        keys: &["mu", "sigma", "mean", "sd"],
        example: "lognormal(mu=0, sigma=0.5)",
        summary: "Give mu and sigma of the logarithm, or the variate's mean and sd.",
        build: normal::lognormal,
    },
    Listing {
        name: "beta",
        keys: &["a", "b", "low", "high"],
        example: "beta(a=2, b=3)",
        summary: "Proportions, from 0 to 1 unless you give low and high",
        build: beta::beta,
    },
    Listing {
        name: "triangular",
        keys: &["low", "mode", "high"],
        example: "triangular(low=1, mode=2, high=5)",
        summary: "A least, a likeliest and a greatest value",
        build: uniform::triangular,
    },
    Listing {
        name: "pearson5",
        keys: &["shape", "scale"],
        example: "pearson5(shape=3, scale=2)",
        summary: "The inverse gamma: task times with a long tail",
        build: gamma::pearson5,
    },
    Listing {
        name: "pearson6",
        keys: &["a", "b", "scale"],
        example: "pearson6(a=2, b=4, scale=3)",
        summary: "The beta prime: task times with a long tail",
        build: beta::pearson6,
    },
    Listing {
        name: "loglogistic",
        keys: &["shape", "scale"],
        example: "loglogistic(shape=3, scale=2)",
        summary: "Task times. The scale is the median.",
        build: beta::loglogistic,
    },
    Listing {
        name: "johnson_sb",
        keys: &["gamma", "delta", "low", "high"],
        example: "johnson_sb(gamma=1, delta=2, low=0, high=10)",
        summary: "Johnson's bounded family",
        build: normal::johnson_sb,
    },
    Listing {
        name: "johnson_su",
        keys: &["gamma", "delta", "location", "scale"],
        example: "johnson_su(gamma=1, delta=2, location=0, scale=3)",
        summary: "Johnson's unbounded family",
        build: normal::johnson_su,
    },
    Listing {
        name: "pareto",
        keys: &["shape", "scale"],
        example: "pareto(shape=2.5, scale=1)",
        summary: "Sizes with a heavy tail. The scale is the least value.",
        build: exponential::pareto,
    },
    Listing {
        name: "gumbel",
        keys: &["location", "scale"],
        example: "gumbel(location=1, scale=2)",
        summary: "The largest of many values",
        build: exponential::gumbel,
    },
    Listing {
        name: "logistic",
        keys: &["location", "scale"],
        example: "logistic(location=1, scale=2)",
        summary: "Like the normal, with longer tails",
        build: beta::logistic,
    },
    Listing {
        name: "laplace",
        keys: &["location", "scale"],
        example: "laplace(location=1, scale=2)",
        summary: "An exponential on each side of the location",
        build: exponential::laplace,
    },
    Listing {
        name: "bernoulli",
        keys: &["p"],
        example: "bernoulli(p=0.3)",
        summary: "1 with the probability p, or else 0",
        build: counts::bernoulli,
    },
    Listing {
        name: "integer",
        keys: &["low", "high"],
        example: "integer(low=1, high=6)",
        summary: "Any whole number from low to high, both included",
        build: uniform::integer,
    },
    Listing {
        name: "binomial",
        keys: &["n", "p"],
        example: "binomial(n=10, p=0.3)",
        summary: "Successes in n trials",
        build: counts::binomial,
    },
    Listing {
        name: "geometric",
        keys: &["p"],
        example: "geometric(p=0.2)",
        summary: "Failures before the first success",
        build: counts::geometric,
    },
    Listing {
        name: "negative_binomial",
        keys: &["r", "p"],
        example: "negative_binomial(r=3, p=0.4)",
        summary: "Failures before success number r",
        build: counts::negative_binomial,
    },
    Listing {
        name: "poisson",
        keys: &["mean"],
        example: "poisson(mean=4)",
        summary: "Random arrivals in a period",
        build: counts::poisson,
    },
    Listing {
        name: "discrete",
        keys: &["values", "weights", "cumulative"],
        example: "discrete(values=[1,2,3,4], weights=[1,2,2,1])",
        summary: "One of the values. Give weights or cumulative probabilities.",
        build: empirical::discrete,
    },
    Listing {
        name: "piecewise",
        keys: &["values", "cumulative"],
        example: "piecewise(values=[0,10,40], cumulative=[0,0.5,1])",
        summary: "Straight lines between points of the distribution function",
        build: empirical::piecewise,
    },
];

pub(super) fn build(text: &str) -> Result<Form, Error> {
    let call = spec::parse(text, Subject::Distribution)?;
    let Some(listing) = DISTRIBUTIONS
        .iter()
        .find(|listing| listing.name == call.name)
    else {
        let hint = spec::suggestion(&call.name, DISTRIBUTIONS.iter().map(|listing| listing.name));
        let message = format!("unknown distribution `{}`{hint}", call.name);
        return Err(spec::point_at(text, call.at, message));
    };
    if let Some(word) = call.components.first() {
        let message = format!("expected `key=value`, as in {}", listing.example);
        return Err(spec::point_at(text, word.at, message));
    }
    let arguments = Arguments { text, call: &call };
    arguments.check_keys(listing.keys, &Limits::KEYS)?;
    Limits::read(arguments)
        .and_then(|limits| (listing.build)(arguments, limits))
        .map_err(|error| arguments.locate(error))
}
