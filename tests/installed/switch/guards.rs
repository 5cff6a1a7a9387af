//! A check that ends the program is kept, or is said to be replaced, or is a doubt.

use super::Model;

const REPLACED: &str = "simrng's own check takes its place";

#[test]
fn a_guard_on_the_arguments_is_kept() {
    let Some(model) = Model::new(&[]) else { return };
    model.write(
        "calls.c",
        "#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include \"guarded.c\"\n\
         int main(int n, char **v) { lcgrandst(atol(v[1]), 1); lcgrand(atoi(v[2])); lcgrandgt(atoi(v[3])); }",
    );
    let edit = r#"s/long z = zrng.stream.,/long z,/
        s/^  low = .*MULT1;/if (stream < 1 || stream > 3) { puts("no such stream"); exit(4); } z = zrng[stream]; &/
        s/zrng.stream. = zset/if (zset <= 0) exit(3); &/
        s/return zrng/assert(stream < 4); &/"#;
    model
        .run(&format!("sed '{edit}' lcgrand.c > guarded.c"))
        .succeeds();
    (model.build("gcc calls.c").succeeds())
        .prints("a.out: switched to simrng")
        .expect(|it| !it.stdout.contains(REPLACED), "no such note");
    model
        .run("SIMRNG_REPORT=1 ./a.out 1 1 1")
        .succeeds()
        .reports_draws();
    model.run("./a.out 0 1 1").exits(3);
    model.run("./a.out 1 7 1").exits(4).prints("no such stream");
    model.run("./a.out 1 1 7 || true").says("stream < 4");
}

#[test]
fn a_guard_that_is_lost_may_refuse_only_what_simrng_refuses() {
    let Some(model) = Model::new(&[]) else { return };
    let guard = |condition: &str| {
        let helper = format!(
            "void exit(int); static int checked(int s) {{ if ({condition}) exit(1); return s; }}"
        );
        let edit = format!(
            "s/^static long zrng/{helper} &/; s/z = zrng.stream./z = zrng[checked(stream)]/"
        );
        model
            .run(&format!("sed '{edit}' lcgrand.c > guarded.c"))
            .succeeds();
    };
    guard("s < 0 || s > 100");
    model
        .switches("gcc main.c guarded.c")
        .prints("guarded.c:8: this check")
        .prints(REPLACED);
    for (condition, stream) in [("s < 1", 0), ("s > 3", 4), ("s > 50", 100)] {
        guard(condition);
        let cause = format!("stream {stream}, which simrng would serve in silence");
        model.is_told("gcc main.c guarded.c", &[&cause]);
    }
}

#[test]
fn so_may_a_guard_in_fortran() {
    let Some(model) = Model::new(&["gfortran"]) else {
        return;
    };
    model.write(
        "zero.f",
        "      DOUBLE PRECISION RAND\n      EXTERNAL RAND\n      PRINT *, RAND(0)\n      END\n",
    );
    let compile = "gfortran -std=legacy -w zero.f";
    model
        .build(&format!("{compile} faithful/common.f"))
        .succeeds()
        .prints(REPLACED);
    model.run("./a.out").exits(1).says("stream 0");
    model
        .run("sed 's/GT. 100/GT. 3/' faithful/common.f > short.f")
        .succeeds();
    model.is_told(
        &format!("{compile} short.f"),
        &["stream 4, which simrng would serve"],
    );
}
