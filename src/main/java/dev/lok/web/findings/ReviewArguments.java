package dev.lok.web.findings;

import dev.lok.journal.RunEntry;
import dev.lok.journal.StoredReviews;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Reads what a built-in review was asked to review, from the words that its run was started with.
record ReviewArguments(RunEntry run) {
  /// Returns the range, pull request or path, or empty if the run named none.
  String subject() {
    if (!StoredReviews.WORKFLOWS.contains(run.workflow())) {
      return "";
    }
    String subject = target().orElse("");
    return subject.equals(run.project().toString())
        ? ""
        : withoutPrefix(subject, run.project() + "/");
  }

  /// Returns the words of the `lok review --fix` for the same code. It is empty if `lok review`
  /// does not run this workflow.
  Optional<List<String>> fixWords() {
    if (!StoredReviews.WORKFLOWS.contains(run.workflow()) || run.workflow().equals("audit")) {
      return Optional.empty();
    }
    var words = new ArrayList<>(List.of("review"));
    if (run.workflow().startsWith("hunt")) {
      Path started = run.project().resolve(run.recipe().get("settings").get("directory").string());
      words.add(started.resolve(target().orElse(".")).normalize().toString());
    } else {
      target().ifPresent(words::add);
    }
    Stream.concat(values("include"), values("paths")).forEach(glob -> words.add("--path=" + glob));
    values("exclude").forEach(glob -> words.add("--exclude=" + glob));
    if (values("refute").anyMatch("true"::equals)) {
      words.add("--refute");
    }
    words.add("--fix");
    return Optional.of(words);
  }

  private Optional<String> target() {
    List<String> words = words();
    Stream<String> positional =
        words.contains("--")
            ? words.stream().skip(words.indexOf("--") + 1L)
            : words.stream().filter(word -> !word.contains("=") && !word.startsWith("-"));
    return Stream.concat(Stream.of("range", "dir", "pr").flatMap(this::values), positional)
        .findFirst();
  }

  private Stream<String> values(String name) {
    return words().stream()
        .takeWhile(word -> !word.equals("--"))
        .filter(word -> word.startsWith(name + "="))
        .flatMap(word -> withoutPrefix(word, name + "=").lines());
  }

  private List<String> words() {
    return run.recipe().get("words").texts();
  }

  private static String withoutPrefix(String text, String prefix) {
    return text.startsWith(prefix) ? text.substring(prefix.length()) : text;
  }
}
