package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.forge.IssueRef;
import dev.lok.gather.ContextGatherer;
import dev.lok.json.Json;
import dev.lok.template.Template;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.Optional;

/// Reads the steps that gather material, and those that post.
record ForgeStepReader(ActionReader keys, TableReader fields, Diagnostics problems) {
  private static final Template NOTHING = Template.literal(Json.of(""));

  /// The values of `to`.
  private enum Target {
    PR,
    ISSUE,
    ISSUES
  }

  Optional<Action> gather() {
    Template of = optional("of");
    Template paths = optional("paths");
    Template about = optional("about");
    Template forge = optional("forge");
    Optional<Template> from = keys.requiredTemplate("from");
    if (from.filter(written -> written.references().isEmpty()).isPresent()) {
      var _ = fields.choice("from", ContextGatherer.From.class);
    }
    return from.map(written -> new Action.Gather(written, of, paths, about, forge));
  }

  Optional<Action> post() {
    Template forge = optional("forge");
    Optional<Target> to = keys.required("to").flatMap(_ -> fields.choice("to", Target.class));
    if (to.isEmpty()) {
      // They are read only so that a value of the wrong type is reported too.
      List.of("of", "body", "source").forEach(fields::text);
      return Optional.empty();
    }
    for (String stray : to.get() == Target.ISSUES ? List.of("of", "body") : List.of("source")) {
      if (fields.has(stray)) {
        problems.add(
            Diagnostic.error(
                    "`"
                        + stray
                        + "` means nothing with to = \""
                        + MessageText.keyword(to.get())
                        + "\"")
                .at(fields.spanOf(stray))
                .help("remove it"));
      }
    }
    if (to.get() == Target.ISSUES) {
      return keys.source().map(source -> new Action.FileIssues(source, forge));
    }
    Optional<Template> of = keys.requiredTemplate("of");
    return keys.requiredTemplate("body")
        .flatMap(
            body ->
                of.map(
                    ticket ->
                        new Action.Comment(
                            to.get() == Target.PR ? IssueRef.Kind.PR : IssueRef.Kind.ISSUE,
                            ticket,
                            body,
                            forge)));
  }

  private Template optional(String key) {
    return keys.template(key).orElse(NOTHING);
  }
}
