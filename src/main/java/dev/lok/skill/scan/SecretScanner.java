package dev.lok.skill.scan;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.secret.SecretPatterns;
import dev.lok.secret.Secrets;
import dev.lok.skill.content.SkillFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// Finds secrets in a skill before it is published. It reports their location, never their value.
public final class SecretScanner {
  private SecretScanner() {}

  /// Scans the files. `known` holds the keys that are configured on this machine.
  public static List<Diagnostic> in(SkillFiles content, Secrets known) {
    var leaks = new ArrayList<Diagnostic>();
    content
        .files()
        .forEach(
            (path, blob) -> {
              String text = blob.text();
              if ((SecretPatterns.isFile(path) && !path.matches(".*\\.(example|sample|template)"))
                  || SecretPatterns.holdsPrivateKey(text)) {
                leaks.add(
                    Diagnostic.error(path + " is a key or a file of secrets")
                        .help("move it out of the skill"));
                return;
              }
              List<String> lines = text.lines().toList();
              IntStream.range(0, lines.size())
                  .filter(
                      i ->
                          SecretPatterns.holdsToken(lines.get(i))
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
