package dev.lok.skill.scan;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Secrets;
import dev.lok.material.Exclusions;
import dev.lok.skill.content.Content;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Finds secrets that would leave with a skill. It names where they are, and never what they are.
public final class Leaks {
  private static final Pattern TOKEN =
      Pattern.compile(
          TomlText.data("skill/rules.toml").get("tokens").texts().stream()
              .collect(joining("|", "(?<![\\w-])(?:", ")")));

  private Leaks() {}

  /// `known` are the keys of this machine.
  public static List<Diagnostic> in(Content content, Secrets known) {
    var leaks = new ArrayList<Diagnostic>();
    content
        .files()
        .forEach(
            (path, blob) -> {
              String text = blob.text();
              if ((Exclusions.isSecret(path) && !path.matches(".*\\.(example|sample|template)"))
                  || Exclusions.holdsKey(text)) {
                leaks.add(
                    Diagnostic.error(path + " is a key or a file of secrets")
                        .help("move it out of the skill"));
                return;
              }
              List<String> lines = text.lines().toList();
              IntStream.range(0, lines.size())
                  .filter(
                      i ->
                          TOKEN.matcher(lines.get(i)).find()
                              || !known.maskAnswer(lines.get(i)).equals(lines.get(i)))
                  .limit(5)
                  .forEach(
                      i ->
                          leaks.add(
                              Diagnostic.error(
                                      path + ":" + (i + 1) + " holds what looks like a secret")
                                  .help("have the skill read it from a variable")));
            });
    return leaks;
  }
}
