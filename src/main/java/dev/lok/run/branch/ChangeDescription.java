package dev.lok.run.branch;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.MessageText;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.json.Json;
import dev.lok.template.Template;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Words the commit and the pull request of a run, with all secrets masked.
///
/// They are made from the workflow's argument `task`, and from its step `issue` if it has one.
///
/// @param message the commit message that the caller gave, or null
record ChangeDescription(PreparedWorkflow prepared, RunResult run, @Nullable String message) {
  private static final int MOST_IN_SUBJECT = 72;
  private static final int MOST_IN_SLUG = 32;
  private static final int TEST_LINES = 30;

  /// Returns a few words about the run that fit in a branch's name.
  static String slug(PreparedWorkflow prepared) {
    String issue = prepared.argument("issue").replaceFirst("(?s)^.*?(\\d+)\\D*$", "issue $1");
    return Stream.of(issue, task(prepared), prepared.workflow().name())
        .map(text -> text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", " ").strip())
        .filter(words -> !words.isEmpty())
        .map(words -> cut(words, MOST_IN_SLUG).replace(' ', '-'))
        .findFirst()
        .orElse("work");
  }

  String title() {
    String given = requireNonNullElse(message, "");
    String line =
        Stream.of(given, issue().get("title").string(), task(prepared))
            .flatMap(text -> masked(prepared, text).lines())
            .map(
                each -> each.replaceAll("[\\s\\p{Cntrl}]+", " ").replaceFirst("^ ?#+ ", "").strip())
            .filter(each -> !each.isEmpty())
            .findFirst()
            .orElse("Run " + run.workflow());
    // The first sentence ends at a full stop, unless that is the one of "e.g." or "i.e.".
    String sentence = line.replaceFirst("(?<=[^.]{2})\\.( \\p{Lu}.*)?$", "");
    return sentence.length() <= MOST_IN_SUBJECT
        ? sentence
        : cut(sentence, MOST_IN_SUBJECT - 1) + "…";
  }

  String commitMessage() {
    return filled("run/commit.txt").replaceAll("[\\p{Cntrl}&&[^\\n\\t]]", "") + "\n";
  }

  String pullRequestBody() {
    return filled("run/pull-request.md");
  }

  private String filled(String template) {
    String task = task(prepared);
    List<Attempt> attempts = applied();
    // The last check ran on the changes of all the steps before it.
    Attempt.Check check = attempts.isEmpty() ? null : attempts.getLast().check();
    return masked(
        prepared,
        Template.fill(
            template,
            Json.object()
                .with("message", requireNonNullElse(message, "").strip())
                .with("title", title())
                .with("task", task)
                .with("is_task_in_title", task.equals(title()) || task.equals(title() + "."))
                .with("issue", issue().get("url").string())
                .with("run", run.id())
                .with("workflow", run.workflow())
                .with("cost", String.join(", ", run.usage().figures()))
                .with(
                    "backends",
                    Json.strings(attempts.stream().map(Attempt::backend).distinct().toList()))
                .with("changed_tests", attempts.stream().anyMatch(a -> a.size().changesTests()))
                .with("command", check == null ? "" : check.command())
                .with(
                    "output",
                    check == null
                        ? ""
                        : MessageText.ending(masked(prepared, check.output()), TEST_LINES))));
  }

  private List<Attempt> applied() {
    return new AttemptStore(prepared.workspace().environment())
        .of(run.id()).stream()
            .filter(
                attempt -> attempt.verdict() == Attempt.Verdict.WON && attempt.size().files() > 0)
            .toList();
  }

  private Json issue() {
    return run.steps().stream()
        .filter(step -> step.name().equals("issue") && step.status() == Status.OK)
        .findFirst()
        .map(step -> step.outcome().data())
        .orElse(Json.NULL);
  }

  private static String task(PreparedWorkflow prepared) {
    return masked(prepared, prepared.argument("task")).strip();
  }

  private static String masked(PreparedWorkflow prepared, String text) {
    return prepared.workspace().backends().secrets().redact(text);
  }

  /// Shortens the text, at the end of a word if one ends in time.
  private static String cut(String text, int most) {
    if (text.length() <= most) {
      return text;
    }
    int space = text.lastIndexOf(' ', most);
    int anywhere = Character.isLowSurrogate(text.charAt(most)) ? most - 1 : most;
    return text.substring(0, space > 0 ? space : anywhere);
  }
}
