package dev.lok.engine;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Spelling;
import dev.lok.forge.Forge;
import dev.lok.material.Gap;
import dev.lok.material.Gathering;
import dev.lok.material.Material;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import java.util.LinkedHashMap;
import java.util.List;

/// Collects what a review or a question is about.
///
/// It is not put in the journal: a resumed run looks again, and asks only about what has changed.
record GatherRunner(Run run, Address at) {
  Outcome run(Action.Gather gather, Scope scope) throws InterruptedException {
    String from = gather.from().render(scope);
    String of = gather.of().render(scope);
    List<String> paths =
        gather.paths().render(scope).lines().filter(path -> !path.isEmpty()).toList();
    String about = gather.about().render(scope);
    String forge = gather.forge().render(scope);
    try {
      Gathering.From what = Spelling.choice("`from`", from, Gathering.From.class);
      Gathering gathering = run.workspace().gathering(brand(forge));
      Gathering.Result gathered =
          gathering.collect(
              what,
              of,
              paths,
              about,
              what == Gathering.From.SUGGESTION
                  ? run.workspace().backends().kinds()
                  : new LinkedHashMap<>());
      Material material = gathered.material();
      run.docket().add(at, gathered.edition());
      run.tell(at, material.summary());
      Gap.summary(material.gaps(), 5).forEach(line -> run.tell(at, "left out " + line));
      return new Outcome(material.summary(), material.toJson(), null, Outcome.NO_TRACE);
    } catch (DiagnosticException e) {
      return Outcome.failed(
          Fault.of(e.exitCode() == ExitCode.USAGE ? Fault.USAGE : "gather", e.firstError()));
    }
  }

  static Forge.Brand brand(String word) {
    return word.isEmpty()
        ? Forge.Brand.AUTO
        : Spelling.choice("the forge", word, Forge.Brand.class);
  }
}
